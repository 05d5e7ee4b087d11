/*
 * The direction-reversing protocol for SPIN, under every pick and every call
 * order, with random calls last. It checks Observation 2 and the message bound.
 * Set N and R with -D. With -DFALSE it claims too much, and SPIN must object.
 */
#define IDLE     0
#define RANDOM   1
#define FORWARD  2
#define BACKWARD 3
#define STOPPED  4

#define BIT(v)      (1 << (v))
#define ALL         (BIT(N) - 1)
#define INFORMED(v) (informed & BIT(v))

#ifdef FALSE
#define SPEED 2
#else
#define SPEED 1
#endif

byte mode[N], trial[N], anchor[N], target[N];
short informed = 1;
short before;   /* informed at the start of the round */
short walking;  /* yet to make a forward or backward call in this round */
short picking;  /* yet to make a random call in this round */
byte calls;
hidden byte u;

/* One call of Algorithm 1. Fields are cleared once they no longer matter. */
inline call(v) {
	calls++;
	assert(calls <= N * (2 * R + 1));
	if
	:: !INFORMED(target[v]) ->
		informed = informed | BIT(target[v]);
		mode[target[v]] = RANDOM;
		target[v] = (target[v] + (mode[v] == FORWARD -> 1 : N - 1)) % N
	:: INFORMED(target[v]) && mode[v] == FORWARD ->
		mode[v] = BACKWARD;
		target[v] = (anchor[v] + N - 1) % N;
		anchor[v] = 0
	:: INFORMED(target[v]) && mode[v] == BACKWARD ->
		mode[v] = (trial[v] == R -> STOPPED : RANDOM);
		target[v] = 0
	fi
}

/* Sets x to any number below N. */
inline choose(x) {
	do
	:: x < N - 1 -> x++
	:: break
	od
}

/* Sets x to any member of a set that is not empty. */
inline member(x, set) {
	do
	:: (set >> x) > 1 -> x++
	:: set & BIT(x) -> break
	od
}

active proctype rounds() {
	byte v, a;
	d_step { mode[0] = FORWARD; trial[0] = 1; target[0] = 1 }
	do
	:: atomic { walking ->
		member(v, walking);
		d_step { walking = walking & ~BIT(v); call(v); v = 0 }
	}
	:: atomic { !walking && picking ->
		member(v, picking);
		choose(a);
		d_step {
			picking = picking & ~BIT(v);
			mode[v] = FORWARD; trial[v]++; anchor[v] = a; target[v] = a;
			call(v);
			v = 0; a = 0
		}
	}
	:: d_step { !walking && !picking ->
		/* Observation 2 for i = 1, from which the rest follows by induction. */
		assert(((before << SPEED | before >> (N - SPEED)) & ALL & ~informed) == 0);
		before = informed;
		for (u : 0 .. N - 1) {
			walking = walking | (mode[u] == FORWARD || mode[u] == BACKWARD -> BIT(u) : 0);
			picking = picking | (mode[u] == RANDOM -> BIT(u) : 0)
		}
		skip
	}
	od
}
