/** Rules that decide how many observations to discard at the start of each engine's run. */
package org.mrip.controller.stats.warmup;
