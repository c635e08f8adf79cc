/** Blocks, series and samples of observations, and the moments computed from them. */
package org.mrip.controller.stats.data;
