/**
 * The one view behind the live page and the saved report. Java says what to show, and page.js draws
 * it.
 */
package org.mrip.controller.report.page;
