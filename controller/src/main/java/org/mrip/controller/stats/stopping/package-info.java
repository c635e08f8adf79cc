/** The sequential stopping rule, and the guard that keeps it from stopping too early. */
package org.mrip.controller.stats.stopping;
