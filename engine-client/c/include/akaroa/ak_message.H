#ifndef MRIP_AKAROA_AK_MESSAGE_H
#define MRIP_AKAROA_AK_MESSAGE_H

#ifdef __cplusplus
extern "C" {
#endif

/* Writes a line, formatted as by printf, to the engine's log. */
void AkMessage(const char *format, ...);

#ifdef __cplusplus
}
#endif

#endif
