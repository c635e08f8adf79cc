/** Turns text into observations: what a program prints, and what a file has recorded. */
package org.mrip.controller.input;
