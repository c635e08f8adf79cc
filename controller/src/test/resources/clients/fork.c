/* An Akaroa2 program whose forked child does what the argument says. The parent ignores how the child exits. */
#include <akaroa.H>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

int main(int count, char **arguments) {
  const char *action = arguments[count - 1];
  int i;
  for (i = 0; !AkSimulationOver(); i++) {
    AkObservation(AkRandomReal());
    if (i == 1000 && fork() == 0) {
      if (!strcmp(action, "draw")) AkRandomReal();
      if (!strcmp(action, "observe")) AkObservation(1);
      if (!strcmp(action, "exec")) execlp("true", "true", (char *)NULL);
      exit(0);
    }
    if (i == 1000) wait(NULL);
  }
  return 0;
}
