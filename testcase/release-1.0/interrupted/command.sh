mkfifo points
node "$BIN" out rangequery points 0,0,1,1 &
# Opening the pipe waits until hotspot reads it.
exec 3> points
kill -TERM $!
wait $!
