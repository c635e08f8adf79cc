/** The commands and their options. */
package org.mrip.controller.cli;
