/** The statistics: pure mathematics, with no I/O, threads or clock. */
package org.mrip.controller.stats;
