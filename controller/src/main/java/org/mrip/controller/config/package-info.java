/** The typed description of a run, with the one parser and the one set of checks that make it. */
package org.mrip.controller.config;
