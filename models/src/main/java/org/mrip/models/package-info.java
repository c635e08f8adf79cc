/** Reference models with exact answers. Users select them by name; the Java types are internal. */
package org.mrip.models;
