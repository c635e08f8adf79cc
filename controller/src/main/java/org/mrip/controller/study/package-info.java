/** Studies that are made of many runs. */
package org.mrip.controller.study;
