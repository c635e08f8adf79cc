/** Puts a run together from its spec: its engines, its listener, its folder and its report. */
package org.mrip.controller.runtime;
