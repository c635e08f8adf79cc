/** Reads users' values and files, and writes figures for them. */
package org.mrip.controller.text;
