# An M/M/1 queue that knows nothing of mrip. Its mean wait is 4 at load 0.8.
BEGIN {
  srand(seed)
  for (wait = 0; ; wait = wait < 0 ? 0 : wait) {
    print "wait", wait
    wait += log(1 - rand()) / load - log(1 - rand())
  }
}
