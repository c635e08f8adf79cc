/** How the stopping rule is applied to a mean, a quantile and a difference of two means. */
package org.mrip.controller.stats.estimand;
