/**
 * The local channel through which the C and Python clients reach a Java engine, so that the network
 * protocol has one implementation. docs/protocol.md describes it.
 */
package org.mrip.controller.bridge;
