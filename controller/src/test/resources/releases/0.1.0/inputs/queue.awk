# A queue in whole numbers, with Park and Miller's generator, so that every awk prints the same lines.
function draw(range) {
  seed = (seed * 16807) % 2147483647
  return seed % range
}

BEGIN {
  for (wait = 0; ; wait = wait < 0 ? 0 : wait) {
    print "wait", wait
    wait += draw(60)
    wait -= draw(100)
  }
}
