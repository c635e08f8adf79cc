/** Local engines: threads, child processes, and the adapters that restart or pair them. */
package org.mrip.controller.launch;
