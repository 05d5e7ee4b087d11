(* What is proved about the broadcast time T of Model.v. Each statement X has a theorem X_proof in another file.
   Of Statements.v it uses ways, leads, run_to, picks, informed and count. Those that speak of real numbers rest on the
   standard library's axioms for them, which README.md lists. The others rest on no axiom. *)
From Coq Require Export QArith.
From Coq Require Import Reals.
From Rumor Require Export Statements.
#[global] Open Scope Z_scope.

(** * Probability is counting *)

Section Probability.
Context {p : params}.

(* A run has at most nR picks, and the first is node 0's of itself. So chance is one of n^(nR-1) sequences of nodes. *)
Definition sequence (x : list Z) := count x = n * R - 1 /\ Forall (fun v => 0 <= v < n) x.

(* The run takes its picks from x, in the order in which it makes them. Independent uniform picks, taken in call order,
   are a uniform sequence. So this is the paper's probability, for any call order that does not see a node's own
   future picks. *)
Definition follows (moves : list move) (x : list Z) := exists unused, map snd (picks moves) ++ unused = 0 :: x.

Definition done (s : state) := forall u, informed s u.

(* Some run that follows x is done at the end of round T, and of no earlier round. T may depend on the call order. *)
Definition broadcast_time (x : list Z) (T : Z) := exists moves s,
  follows moves x /\ run_to moves T s /\ done s /\
  forall before after t s', moves = before ++ after -> run_to before t s' -> t < T -> ~ done s'.

Definition share_at_most (bad : list Z -> Prop) (q : Q) := exists listed,
  (forall x, sequence x -> bad x -> In x listed) /\ (inject_Z (count listed) <= q * inject_Z (n ^ (n * R - 1)))%Q.

(* P(event) <= q, however the call order is chosen: a sequence counts if any order makes the event happen. *)
Definition chance_at_most (event : Z -> Prop) (q : Q) :=
  share_at_most (fun x => exists T, broadcast_time x T /\ event T) q.

(* The settings of the upper bounds. The lower ones hold with any delay, and without the timing rule. *)
Definition as_in_paper := delay = O /\ (protocol = Reversing -> random_last = true).

End Probability.

(* No run escapes chance_at_most. A run that follows a sequence can go on following it with any allowed caller. *)
Definition AnyOrder : Prop := forall (p : params) x moves s v, sequence x ->
  follows moves x -> play start moves = Some s -> In v (allowed s) -> exists y, follows (moves ++ [Call v y]) x.

(* Each sequence has a broadcast time. Each run that follows it can go on to the end of any round, and is done by
   round n-1. Whether or not it is done at the end of round t, the sequence has a broadcast time that says so. *)
Definition Followed : Prop := forall (p : params) x, sequence x ->
  (exists T, broadcast_time x T) /\
  (forall moves s t, follows moves x -> play start moves = Some s -> round s <= t ->
     exists more s', follows (moves ++ more) x /\ run_to (moves ++ more) t s' /\ (n - 1 <= t -> done s')) /\
  (forall moves s t, follows moves x -> run_to moves t s -> exists T, broadcast_time x T /\ (done s <-> T <= t)).

(* Each run whose picks are nodes follows a sequence. *)
Definition Covered : Prop := forall (p : params) moves s, play start moves = Some s ->
  Forall (fun v => 0 <= v < n) (map snd (picks moves)) -> exists x, sequence x /\ follows moves x.

(** * Bounds for large n *)

Notation real := Rdefinitions.R.
#[local] Open Scope R_scope.

(* The least integer that is at least a. The library's [up a] is the least one above a. *)
Definition ceiling (a : real) : real := 1 - IZR (up (- a)).

(* "For large n" is for all R at once, so R may depend on n in any way. *)
Definition for_large_n (claim : params -> Prop) := exists N, forall p : params, (N <= n)%Z -> claim p.

Section Asymptotic.
Context {p : params}.

Definition ln_n : real := ln (IZR n).
Definition log2_n : real := ln_n / ln 2.

(* The least of ln n/(2J) + J over the real J with 0 < J <= r.
   The bounds with F are tighter than the paper's once R is of the order of sqrt(ln n). *)
Definition F (r : real) : real := if Rle_dec r (sqrt (ln_n / 2)) then ln_n / (2 * r) + r else sqrt (2 * ln_n).

(* The claim about T holds but for a probability of at most delta. *)
Definition but_for (delta : real) (claim : real -> Prop) :=
  exists q, Q2R q <= delta /\ chance_at_most (fun T => ~ claim (IZR T)) q.

End Asymptotic.

Definition Upper : Prop := forall eps delta, 0 < eps -> 0 < delta -> for_large_n (fun p =>
  protocol = Reversing -> as_in_paper -> but_for delta (fun T => T <= log2_n + (1 + eps) * F (IZR R))).

Definition Lower : Prop := forall eps, 0 < eps < 1 -> for_large_n (fun p =>
  protocol = Reversing -> but_for (exp (- Rpower (IZR n) (eps / 2))) (fun T => T > log2_n + (1 - eps) * F (IZR R))).

Definition HybridUpper : Prop := forall eps delta, 0 < eps -> 0 < delta -> for_large_n (fun p =>
  protocol = Hybrid -> as_in_paper -> but_for delta (fun T => T <= log2_n + (1 + eps) * F (IZR R / 2))).

Definition HybridLower : Prop := forall eps, 0 < eps < 1 -> for_large_n (fun p =>
  protocol = Hybrid -> but_for (exp (- Rpower (IZR n) (eps / 2))) (fun T => T > log2_n + (1 - eps) * F (IZR R / 2))).

(** * The paper's theorems *)

Definition grows_without_limit (h : Z -> real) := forall c, exists N, forall m, (N <= m)%Z -> c <= h m.

Definition Theorem1 : Prop := forall h eps delta, grows_without_limit h -> 0 < eps -> 0 < delta -> for_large_n (fun p =>
  protocol = Reversing -> as_in_paper ->
  (IZR R <= sqrt ln_n / 2 ->
     but_for delta (fun T => T <= log2_n + ceiling ((1 + eps) * ln_n / (2 * IZR R)) + 2 * IZR R + h n)) /\
  (IZR R > sqrt ln_n / 2 ->
     but_for delta (fun T => T <= log2_n + (2 + eps) * sqrt ln_n))).

(* Its last sentence, at every instant of every run. *)
Definition Theorem1Messages : Prop := forall (p : params) s,
  protocol = Reversing -> leads start s -> (calls s <= n * (2 * R + 1))%Z.

(* The paper's n^Θ(n) is a misprint for n^Θ(eps), and eps/8 is our explicit constant. Its roots need eps <= 1. *)
Definition Theorem2 : Prop := forall eps, 0 < eps <= 1 -> for_large_n (fun p =>
  protocol = Reversing ->
  let delta := exp (- Rpower (IZR n) (eps / 8)) in
  (IZR R <= sqrt ((1 - eps) * ln_n) ->
     but_for delta (fun T => T > log2_n + (1 - eps) * ln_n / (2 * IZR R) + IZR R / 2)) /\
  (IZR R >= sqrt ((1 - eps) * ln_n) ->
     but_for delta (fun T => T > log2_n + sqrt ((1 - eps) * ln_n)))).

(** * The abstract's two claims *)

(* Reversing with p and hybrid with p' have the same n. Their times T and T' are as claimed, however the two are
   coupled, but for a probability of delta on each side. *)
Definition compared (p p' : params) (delta : real) (claim : real -> real -> Prop) :=
  @protocol p = Reversing -> @protocol p' = Hybrid -> @as_in_paper p -> @as_in_paper p' -> @n p' = @n p ->
  exists usual usual', @but_for p delta usual /\ @but_for p' delta usual' /\
    forall T T', usual T -> usual' T' -> claim T T'.

(* Half the allowed picks give the same time, up to a small part of what it has beyond log2 n. *)
Definition HalfThePicks : Prop := forall eps delta, 0 < eps -> 0 < delta -> for_large_n (fun p => forall p',
  @R p' = (2 * @R p)%Z -> compared p p' delta (fun T T' => Rabs (T - T') <= eps * @F p (IZR (@R p)))).

(* With the same fixed R on both sides, T/T' has a limit. At R = 1 that is the paper's 0.795. *)
Definition Ratio : Prop := forall r eps delta, 0 < eps -> 0 < delta -> for_large_n (fun p => forall p',
  @R p = r -> @R p' = r ->
  compared p p' delta (fun T T' => Rabs (T / T' - (1 / ln 2 + 1 / (2 * IZR r)) / (1 / ln 2 + 1 / IZR r)) <= eps)).

(* The paper claims a gain by a constant factor for all R below sqrt(ln n)/2. It needs a bounded R. *)
Definition RatioManyTrials : Prop := forall eps delta, 0 < eps -> 0 < delta -> exists R0, for_large_n (fun p =>
  forall p', (R0 <= @R p)%Z -> @R p' = @R p -> compared p p' delta (fun T T' => Rabs (T / T' - 1) <= eps)).

#[local] Close Scope R_scope.

(** * Bounds for each n, in fractions *)

Section Finite.
Context {p : params}.

Definition range (a b : Z) : list Z := map (fun k => a + Z.of_nat k) (seq 0 (Z.to_nat (b - a + 1))).
Definition product (f : Z -> Q) (l : list Z) : Q := fold_right (fun i rest => f i * rest)%Q 1%Q l.
Definition of_n (k : Z) : Q := inject_Z k / inject_Z n.

(* No run makes its pick i before this round. Node 0's own is pick 0. *)
Definition earliest (i : Z) : Z :=
  if i <? 2 ^ Z.log2 n then Z.log2_up (i + 1) else Z.log2 n + 1 + ways * Z.max 0 (i / n - 1).

(* The most nodes that pick i can inform by round t. *)
Definition span (t i : Z) : Z := if earliest i <=? t then ways * (t - earliest i) + 1 else 0.

Definition early_chance (t : Z) : Q :=
  let missed := product (fun i => 1 - of_n (span t i))%Q (range 1 (n * R - 1)) in
  (1 - missed) ^ Z.max 0 (n / (2 * t + 1) - 1).

(* Three things can go wrong: fewer than 2^(t0-1) nodes are informed after round t0, fewer than M are after
   round t0+1+d, or J blocks of M picks leave a node uninformed after round t. *)
Definition late_chance (t0 d M J t : Z) : Q :=
  let shapes := match protocol with Reversing => t * (t + 1) | Hybrid => 1 end in
  let hole j := ways * (t - (t0 + d + 2 + ways * (j - 1))) in
  of_n (2 ^ (t0 + 3)) +
  inject_Z n * (1 - of_n (d + 1)) ^ (2 ^ (t0 - 1) - 1) / inject_Z (n - M + 1) +
  inject_Z n * product (fun j => inject_Z shapes * (1 - of_n (hole j)) ^ (M - 1))%Q (range 1 J).

End Finite.

Definition FiniteLower : Prop := forall (p : params) t, 0 <= t -> chance_at_most (fun T => T <= t) (early_chance t).

Definition FiniteUpper : Prop := forall (p : params) t0 d M J t, as_in_paper ->
  1 <= t0 -> 0 <= d -> 1 <= M <= n -> 1 <= J <= R -> t0 + d + 2 + ways * (J - 1) < t -> 3 * t < n ->
  chance_at_most (fun T => t < T) (late_chance t0 d M J t).
