/** Reference models with exact answers. Users reach them by name; their Java types are internal. */
package org.mrip.models;
