/** The live page and the saved report. Java decides what to show, and page.js draws it. */
package org.mrip.controller.report.page;
