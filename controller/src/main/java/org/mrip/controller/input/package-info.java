/** Reads observations from a program's standard output and from recorded files. */
package org.mrip.controller.input;
