% Guards keep away.
:- start(A), sprite(B,guard), distance(A,B,D), D < 4.
