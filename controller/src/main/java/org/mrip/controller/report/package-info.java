/** Results and progress as tables, JSON and CSV. */
package org.mrip.controller.report;
