/**
 * Runs an experiment from Java code, with no launcher. Start at {@link org.mrip.api.Experiment}.
 */
package org.mrip.api;
