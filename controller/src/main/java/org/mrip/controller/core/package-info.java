/** A run as a single-writer state machine: events in, decisions out, and the clock injected. */
package org.mrip.controller.core;
