(* The lower bound for large n, from that for each n.

   Let t be the whole part of log2 n + (1-eps)F. As F is the least of ln n/(2J) + J, the spans of all picks sum to at
   most n((1-eps) ln n + O(1/eps)), whatever number of blocks comes in time. No single span is more than O(ln n). So a
   given node is missed with a chance of at least n^(3eps/4 - 1), and there are at least n^(1 - eps/4) far nodes. *)
From Rumor Require Export Spans Asymptotics.
Local Open Scope R_scope.

(* The converse of 1 - a <= exp(-a), for a small a. *)
Lemma exp_le_one_minus eta a : 0 <= eta <= 1 -> 0 <= a <= eta / 2 -> exp (- ((1 + eta) * a)) <= 1 - a.
Proof.
  intros Eta Small. rewrite exp_Ropp, <- (Rmult_1_l (/ _)). apply div_le; [apply exp_pos|].
  apply Rle_trans with ((1 - a) * (1 + (1 + eta) * a)).
  - assert (0 <= a * (eta - (1 + eta) * a)) by (apply Rmult_le_pos; nra). lra.
  - apply Rmult_le_compat_l; [lra|apply exp_ineq1_le].
Qed.

Section OneSize.
Context {p : params}.

(* The chance that no pick of l can inform a given node by round t. *)
Definition missed_by (t : Z) (l : list Z) : real := Q2R (product (fun i => 1 - of_n (span t i))%Q l).

(* While each span is a small share of n, that chance is nearly exp(- sum of the spans / n). *)
Lemma missed_by_range eta t l : 0 <= eta <= 1 -> (0 <= t)%Z -> 2 * IZR t + 1 <= eta / 2 * IZR n ->
  exp (- ((1 + eta) * (IZR (sum (span t) l) / IZR n))) <= missed_by t l <= 1.
Proof.
  intros Eta Nonneg Short. pose proof n_ge_1 as Size. unfold missed_by. induction l as [|i l IH].
  - cbn. rewrite RMicromega.Q2R_1. replace (- _) with 0 by lra. rewrite exp_0. lra.
  - rewrite product_cons, Q2R_mult, Q2R_one_minus, Q2R_of_n.
    set (hit := IZR (span t i) / IZR n).
    set (rest := IZR (sum (span t) l) / IZR n) in IH.
    assert (Rare : 0 <= hit <= eta / 2).
    { destruct (span_within t i Nonneg) as [Low%IZR_le High%IZR_le]. rewrite plus_IZR, mult_IZR in High.
      split; [apply le_div|apply div_le]; lra. }
    change (sum _ (i :: l)) with (span t i + sum (span t) l)%Z.
    replace (- _) with (- ((1 + eta) * hit) + - ((1 + eta) * rest)) by (rewrite plus_IZR; unfold hit, rest; lra).
    rewrite exp_plus. pose proof (exp_pos (- ((1 + eta) * rest))). split.
    + apply Rmult_le_compat; [left; apply exp_pos|lra|now apply exp_le_one_minus|lra].
    + rewrite <- (Rmult_1_l 1) at 2. apply Rmult_le_compat; lra.
Qed.

Variable eps : real.
Hypothesis Eps : 0 < eps < 1.

(* The argument of F is R for reversing, and R/2 for hybrid. *)
Let r := IZR ways * IZR R / 2.
Let bound := log2_n + (1 - eps) * F r.

Lemma r_ge_half : 1 / 2 <= r.
Proof. destruct valid as [_ Trials%IZR_le]. unfold r. destruct one_or_two_ways as [-> | ->]; lra. Qed.

Lemma bound_range : log2_n <= bound <= 3 * ln_n + 1 / 2.
Proof.
  pose proof r_ge_half as Half. pose proof (F_le_ln_n r Half). pose proof log2_n_range.
  assert (0 <= F r) by (apply F_nonneg; lra).
  unfold bound. split; nra.
Qed.

(* The part of F that eps takes away pays for the terms that are linear in the number of blocks. *)
Lemma spans_le_ln_n t : (Z.log2 n <= t)%Z -> IZR t <= bound ->
  IZR (sum (span t) (range 1 (n * R - 1))) / IZR n <= (1 - eps) * ln_n + 25 / eps.
Proof.
  intros Late Early. pose proof n_ge_1 as Size.
  destruct (spans_le (t - Z.log2 n)) as (y & [Low%IZR_le High%IZR_le] & Spans%IZR_le); [lia|].
  rewrite Zplus_minus, !mult_IZR, plus_IZR, minus_IZR, mult_IZR in Spans. rewrite mult_IZR in High.
  set (D := IZR (t - Z.log2 n)) in Spans.
  assert (Rounds : D <= (1 - eps) * (ln_n / IZR y + IZR y / 2) + 1).
  { assert (Least : F r <= ln_n / (2 * (IZR y / 2)) + IZR y / 2) by (apply F_le; unfold r; lra).
    replace (2 * (IZR y / 2)) with (IZR y) in Least by lra.
    apply (Rmult_le_compat_l (1 - eps)) in Least; [|lra].
    pose proof log2_floor. unfold D, bound in *. rewrite minus_IZR. lra. }
  assert (Parabola : 7 * IZR y - eps * IZR y ^ 2 / 2 <= 25 / eps).
  { apply le_div; [lra|]. pose proof (pow2_ge_0 (eps * IZR y - 7)). lra. }
  apply Rle_trans with (IZR y * (D - IZR y / 2 + 6)); [apply div_le; lra|].
  apply (Rmult_le_compat_l (IZR y)) in Rounds; [|lra].
  replace ln_n with (ln_n / IZR y * IZR y) by (field; lra). lra.
Qed.

(* From here on n is large, by a measure that does not depend on R. *)
Hypothesis LargeLog : 400 / eps ^ 2 <= ln_n.
Hypothesis LargePower : 128 / eps * ln_n ^ 1 <= Rpower (IZR n) (eps / 4).

(* The distance between far nodes, which no span exceeds, is below a small power of n. *)
Lemma distance_is_small t : IZR t <= bound -> 2 * IZR t + 1 <= eps / 16 * exp (eps / 4 * ln_n).
Proof.
  intros Early. pose proof bound_range.
  assert (1 <= ln_n) by (apply Rle_trans with (2 := LargeLog), le_div; nra).
  apply Rle_trans with (eps / 16 * (128 / eps * ln_n ^ 1)).
  - replace (eps / 16 * _) with (8 * ln_n) by (field; lra). lra.
  - apply Rmult_le_compat_l; [lra|exact LargePower].
Qed.

Lemma often_missed t : (Z.log2 n <= t)%Z -> IZR t <= bound ->
  exp ((3 * eps / 4 - 1) * ln_n) <= missed_by t (range 1 (n * R - 1)) <= 1.
Proof.
  intros Late Early. pose proof ln_n_nonneg as Log. pose proof (Z.log2_nonneg n).
  destruct (missed_by_range (eps / 8) t (range 1 (n * R - 1))) as [Missed Chance]; [lra|lia| |].
  { apply Rle_trans with (1 := distance_is_small t Early). rewrite <- exp_ln_n.
    apply Rmult_le_compat; [lra|left; apply exp_pos|lra|apply exp_le; nra]. }
  split; [|easy]. apply Rle_trans with (2 := Missed), exp_le.
  assert (Constant : 25 / eps <= eps / 16 * ln_n).
  { apply div_le; [lra|]. apply div_le in LargeLog; [lra|now apply pow_lt]. }
  assert (Spans : IZR (sum (span t) (range 1 (n * R - 1))) / IZR n <= (1 - 15 / 16 * eps) * ln_n).
  { pose proof (spans_le_ln_n t Late Early). lra. }
  apply (Rmult_le_compat_l (1 + eps / 8)) in Spans; [|lra].
  assert (0 <= eps * ln_n) by (apply Rmult_le_pos; lra).
  assert (0 <= eps * (eps * ln_n)) by (apply Rmult_le_pos; lra).
  lra.
Qed.

Lemma many_far_nodes t : (0 <= t)%Z -> IZR t <= bound ->
  exp ((1 - eps / 4) * ln_n) <= IZR (Z.max 0 (n / (2 * t + 1) - 1)).
Proof.
  intros Nonneg Early%distance_is_small. set (many := exp ((1 - eps / 4) * ln_n)).
  assert (AtLeastOne : 1 <= many).
  { rewrite <- exp_0. apply exp_le, Rmult_le_pos; [lra|apply ln_n_nonneg]. }
  assert (Room : (2 * IZR t + 1) * (3 * many) <= IZR n).
  { replace (IZR n) with (exp (eps / 4 * ln_n) * many)
      by (unfold many; rewrite <- exp_plus, <- exp_ln_n; f_equal; lra).
    rewrite <- Rmult_assoc. apply Rmult_le_compat_r; [lra|].
    pose proof (exp_pos (eps / 4 * ln_n)) as Positive. clear - Eps Early Positive. nra. }
  assert (Quotient : (n <= (2 * t + 1) * (Z.max 0 (n / (2 * t + 1) - 1) + 2))%Z).
  { apply Z.le_trans with ((2 * t + 1) * Z.succ (n / (2 * t + 1)))%Z.
    - apply Z.lt_le_incl, Z.mul_succ_div_gt. lia.
    - apply Z.mul_le_mono_nonneg_l; lia. }
  apply IZR_le in Quotient, Nonneg. rewrite mult_IZR, !plus_IZR, mult_IZR in Quotient.
  apply (Rle_trans _ _ _ Room), Rmult_le_reg_l in Quotient; lra.
Qed.

Lemma early_chance_le t : (Z.log2 n <= t)%Z -> IZR t <= bound ->
  Q2R (early_chance t) <= exp (- Rpower (IZR n) (eps / 2)).
Proof.
  intros Late Early. pose proof (Z.log2_nonneg n).
  destruct (often_missed t Late Early) as [Missed Chance].
  eapply Rle_trans; [apply all_fail_le_exp; [exact Chance|lia]|].
  apply exp_le, Ropp_le_contravar.
  replace (Rpower _ _) with (exp ((1 - eps / 4) * ln_n) * exp ((3 * eps / 4 - 1) * ln_n))
    by (rewrite <- exp_plus; unfold Rpower, ln_n; f_equal; lra).
  apply Rmult_le_compat; [left; apply exp_pos..| |exact Missed].
  apply many_far_nodes; [lia|easy].
Qed.

Lemma rarely_early : but_for (exp (- Rpower (IZR n) (eps / 2))) (fun T => T > bound).
Proof.
  destruct (floor_exists bound) as (t & Early & Floor).
  assert (Whole : forall k, IZR k <= bound -> (k <= t)%Z).
  { intros k Below. apply Z.lt_succ_r, lt_IZR. rewrite succ_IZR. lra. }
  assert (Late : (Z.log2 n <= t)%Z).
  { apply Whole. pose proof log2_floor. pose proof bound_range. lra. }
  apply but_for_event with (fun T => T <= t)%Z (early_chance t).
  - apply FiniteLower_proof. pose proof (Z.log2_nonneg n). lia.
  - now apply early_chance_le.
  - intros T Fails. apply Whole. lra.
Qed.

End OneSize.

Lemma lower_by_ways eps : 0 < eps < 1 -> for_large_n (fun p =>
  but_for (exp (- Rpower (IZR n) (eps / 2))) (fun T => T > log2_n + (1 - eps) * F (IZR ways * IZR R / 2))).
Proof.
  intros Eps. apply (large_assume _ _ (large_ln_n (400 / eps ^ 2))).
  apply (large_weaken _ _ (large_power (128 / eps) 1 (eps / 4) ltac:(lra))).
  intros p LargePower LargeLog. now apply rarely_early.
Qed.

Theorem Lower_proof : Lower.
Proof.
  intros eps Eps. apply (large_weaken _ _ (lower_by_ways eps Eps)). intros p Bound Protocol.
  unfold ways in Bound. rewrite Protocol in Bound.
  now replace (2 * IZR R / 2) with (IZR R) in Bound by lra.
Qed.

Theorem HybridLower_proof : HybridLower.
Proof.
  intros eps Eps. apply (large_weaken _ _ (lower_by_ways eps Eps)). intros p Bound Protocol.
  unfold ways in Bound. now rewrite Protocol, Rmult_1_l in Bound.
Qed.
