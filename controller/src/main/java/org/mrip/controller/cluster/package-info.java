/** Engines on other machines: the agent that runs them there, and the ways to start one. */
package org.mrip.controller.cluster;
