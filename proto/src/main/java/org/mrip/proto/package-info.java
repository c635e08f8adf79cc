/** The protocol between engines and their controller. Its Java types are internal to mrip. */
package org.mrip.proto;
