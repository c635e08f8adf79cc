/** Parses option values, opens text files, and formats numbers. */
package org.mrip.controller.text;
