/* The socket to the Java bridge. */
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include "internal.h"

#ifndef MSG_NOSIGNAL
#define MSG_NOSIGNAL 0
#endif

enum reply_kind { REPLY_OK, REPLY_STOP, REPLY_ERROR };

void mrip_out_of_memory(void) {
  fputs("mrip: out of memory\n", stderr);
  abort();
}

void *mrip_allocate(size_t bytes) {
  void *memory = calloc(1, bytes);
  if (!memory) mrip_out_of_memory();
  return memory;
}

static void disconnect(mrip_channel *channel, const char *why) {
  if (!channel->stopped) {
    fprintf(stderr, "mrip: %s\n", why);
    channel->failed = 1;
  }
  channel->stopped = 1;
  if (channel->socket >= 0) close(channel->socket);
  channel->socket = -1;
}

static int read_all(mrip_channel *channel, void *into, size_t length) {
  size_t done = 0;
  while (done < length && channel->socket >= 0) {
    ssize_t n = read(channel->socket, (char *)into + done, length - done);
    if (n > 0) {
      done += (size_t)n;
    } else if (n == 0 || errno != EINTR) {
      disconnect(channel, "the controller has gone");
    }
  }
  return done == length;
}

/* Reads one reply, and returns its kind. */
static enum reply_kind receive(mrip_channel *channel) {
  uint32_t header[2];
  if (!read_all(channel, header, sizeof header)) return REPLY_ERROR;
  if (header[0] == REPLY_STOP) {
    channel->stopped = 1;
    return REPLY_STOP;
  }
  free(channel->reply);
  channel->reply = mrip_allocate((size_t)header[1] + 1);
  channel->reply_length = header[1];
  if (!read_all(channel, channel->reply, header[1])) return REPLY_ERROR;
  if (header[0] == REPLY_OK) return REPLY_OK;
  channel->stopped = 0; /* An error is preceded by a stop, which must not suppress its message. */
  disconnect(channel, channel->reply);
  return REPLY_ERROR;
}

static void flush(mrip_channel *channel) {
  size_t done = 0;
  mrip_check_forks();
  while (done < channel->queued && channel->socket >= 0) {
    ssize_t n = send(channel->socket, channel->out + done, channel->queued - done, MSG_NOSIGNAL);
    if (n >= 0) {
      done += (size_t)n;
    } else if (errno != EINTR) {
      while (receive(channel) != REPLY_ERROR) continue; /* The bridge may have sent an error message. */
    }
  }
  channel->queued = 0;
}

int mrip_channel_open(mrip_channel *channel, const char *path) {
  struct sockaddr_un address;
  memset(&address, 0, sizeof address);
  address.sun_family = AF_UNIX;
  strncpy(address.sun_path, path, sizeof address.sun_path - 1);
  channel->socket = socket(AF_UNIX, SOCK_STREAM, 0);
  if (channel->socket < 0 || connect(channel->socket, (struct sockaddr *)&address, sizeof address)) {
    fprintf(stderr, "mrip: cannot reach the controller at %s: %s\n", path, strerror(errno));
    return 0;
  }
  fcntl(channel->socket, F_SETFD, FD_CLOEXEC);
  return 1;
}

void mrip_channel_close(mrip_channel *channel) {
  if (channel->socket >= 0) close(channel->socket);
  free(channel->reply);
}

void mrip_channel_queue(mrip_channel *channel, int request, uint32_t subject, const void *body, size_t length) {
  uint32_t header[3];
  /* Only a name can be this long, and the bridge rejects it even when truncated. */
  if (length > MRIP_BUFFER - sizeof header) length = MRIP_BUFFER - sizeof header;
  header[0] = (uint32_t)request;
  header[1] = subject;
  header[2] = (uint32_t)length;
  if (channel->queued + sizeof header + length > MRIP_BUFFER) flush(channel);
  memcpy(channel->out + channel->queued, header, sizeof header);
  memcpy(channel->out + channel->queued + sizeof header, body, length);
  channel->queued += sizeof header + length;
}

int mrip_channel_call(mrip_channel *channel, int request, uint32_t subject, const void *body, size_t length) {
  enum reply_kind kind;
  mrip_channel_queue(channel, request, subject, body, length);
  flush(channel);
  do {
    kind = receive(channel);
  } while (kind == REPLY_STOP);
  return kind == REPLY_OK;
}

void mrip_channel_poll(mrip_channel *channel) {
  struct pollfd descriptor;
  mrip_check_forks();
  descriptor.fd = channel->socket;
  descriptor.events = POLLIN;
  if (channel->socket >= 0 && poll(&descriptor, 1, 0) > 0) receive(channel);
}
