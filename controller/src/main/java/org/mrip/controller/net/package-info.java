/** Listens and dials with Netty, with the token and TLS. It does no analysis. */
package org.mrip.controller.net;
