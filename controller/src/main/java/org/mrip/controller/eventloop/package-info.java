/** Runs the state machine in real time, on one thread, for engines that work on others. */
package org.mrip.controller.eventloop;
