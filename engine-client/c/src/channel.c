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

enum reply { REPLY_OK, REPLY_STOP, REPLY_ERROR };

void *mrip_allocate(size_t bytes) {
  void *memory = calloc(1, bytes);
  if (!memory) {
    fputs("mrip: out of memory\n", stderr);
    abort();
  }
  return memory;
}

static void lose(mrip_channel *channel, const char *why) {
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
      lose(channel, "the controller has gone");
    }
  }
  return done == length;
}

/* Reads one reply, and returns its kind. */
static enum reply receive(mrip_channel *channel) {
  uint32_t header[2];
  if (!read_all(channel, header, sizeof header)) return REPLY_ERROR;
  if (header[0] == REPLY_STOP) {
    channel->stopped = 1;
    return REPLY_STOP;
  }
  free(channel->answer);
  channel->answer = mrip_allocate((size_t)header[1] + 1);
  channel->answer_length = header[1];
  if (!read_all(channel, channel->answer, header[1])) return REPLY_ERROR;
  if (header[0] == REPLY_OK) return REPLY_OK;
  channel->stopped = 0; /* The stop that an error causes comes first, and must not hide it. */
  lose(channel, channel->answer);
  return REPLY_ERROR;
}

static void flush(mrip_channel *channel) {
  size_t done = 0;
  while (done < channel->waiting && channel->socket >= 0) {
    ssize_t n = send(channel->socket, channel->out + done, channel->waiting - done, MSG_NOSIGNAL);
    if (n >= 0) {
      done += (size_t)n;
    } else if (errno != EINTR) {
      while (receive(channel) != REPLY_ERROR) continue; /* The bridge may have said why it left. */
    }
  }
  channel->waiting = 0;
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
  free(channel->answer);
}

void mrip_channel_post(mrip_channel *channel, int request, uint32_t subject, const void *body, size_t length) {
  uint32_t header[3];
  /* Only a name can be this long, and the bridge refuses what is left of it. */
  if (length > MRIP_BUFFER - sizeof header) length = MRIP_BUFFER - sizeof header;
  header[0] = (uint32_t)request;
  header[1] = subject;
  header[2] = (uint32_t)length;
  if (channel->waiting + sizeof header + length > MRIP_BUFFER) flush(channel);
  memcpy(channel->out + channel->waiting, header, sizeof header);
  memcpy(channel->out + channel->waiting + sizeof header, body, length);
  channel->waiting += sizeof header + length;
}

int mrip_channel_ask(mrip_channel *channel, int request, uint32_t subject, const void *body, size_t length) {
  enum reply reply;
  mrip_channel_post(channel, request, subject, body, length);
  flush(channel);
  do {
    reply = receive(channel);
  } while (reply == REPLY_STOP);
  return reply == REPLY_OK;
}

void mrip_channel_poll(mrip_channel *channel) {
  struct pollfd wanted;
  wanted.fd = channel->socket;
  wanted.events = POLLIN;
  if (channel->socket >= 0 && poll(&wanted, 1, 0) > 0) receive(channel);
}
