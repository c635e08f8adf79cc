/** TCP servers and clients on Netty, with token authentication and TLS. */
package org.mrip.controller.net;
