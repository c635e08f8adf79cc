/**
 * Puts a run together from its options: its engines, wherever they are, its listener and its
 * folder.
 */
package org.mrip.controller.runtime;
