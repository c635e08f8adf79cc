/** Confidence interval estimators, one to a file, and the list that registers them. */
package org.mrip.controller.stats.interval;
