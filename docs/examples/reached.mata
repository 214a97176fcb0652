# Rows of processes, each idle, waiting or critical, that a protocol can reach.
@NFA-explicit
%Initial free
%Final free taken
free idle free
free waiting free
free critical taken
taken idle taken
taken waiting taken
