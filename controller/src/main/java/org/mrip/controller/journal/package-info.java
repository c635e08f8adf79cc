/** A run's folder: its journal, its lock, and the secrets with which it is reached. */
package org.mrip.controller.journal;
