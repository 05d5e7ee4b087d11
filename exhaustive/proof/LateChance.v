(* The three terms of late_chance, each with a choice that makes it small.

   Doubling ends in a round t0 in which 2^t0 is a small but fixed share of n. That many picks leave a node uninformed
   for d more rounds with a chance that falls exponentially in d, so a fixed d suffices to inform a share mu of all.
   The holes of J blocks have at least 2r(D - r) nodes in all, where r = ways * J / 2 and D rounds are left after the
   first block. They outweigh the n nodes that may be late once mu * D passes ln n/(2r) + r, and for the best J that is
   at most F + 1. *)
From Rumor Require Export Asymptotics.
Local Open Scope R_scope.

(** * Doubling *)

(* The last round that keeps the first term within delta still leaves a share delta/64 of n free picks. *)
Lemma doubling_round {p : params} delta : 0 < delta <= 1 -> 64 <= delta * IZR n -> exists t0,
  (1 <= t0)%Z /\ IZR t0 <= log2_n /\
  Q2R (of_n (2 ^ (t0 + 3))) <= delta /\ delta / 64 * IZR n <= IZR (2 ^ (t0 - 1) - 1).
Proof.
  intros Delta Large. pose proof n_ge_1 as N.
  destruct (floor_exists (delta * IZR n)) as (k & Floor).
  assert (Low : (63 < k)%Z) by (apply lt_IZR; lra).
  assert (High : (k <= n)%Z) by (apply le_IZR; nra).
  assert (LogLow : (4 <= Z.log2 k)%Z) by (apply Z.log2_le_pow2; lia).
  assert (LogHigh : IZR (Z.log2 k) <= IZR (Z.log2 n)) by now apply IZR_le, Z.log2_le_mono.
  destruct (Z.log2_spec k) as [Below Above]; [lia|].
  exists (Z.log2 k - 3)%Z. repeat split.
  - lia.
  - rewrite minus_IZR. pose proof log2_floor. lra.
  - rewrite Q2R_of_n, Z.sub_add. apply div_le; [lra|].
    apply IZR_le in Below. lra.
  - replace (Z.succ (Z.log2 k)) with (Z.log2 k - 3 - 1 + 5)%Z in Above by lia.
    rewrite Z.pow_add_r in Above by lia.
    apply Rle_trans with (IZR (k + 1) / 64); [rewrite plus_IZR; lra|].
    apply div_le; [lra|]. rewrite <- mult_IZR. apply IZR_le. lia.
Qed.

(** * Nearly all *)

(* With k at least a * n, all of k picks miss l given nodes with a chance of at most exp(-a * l). *)
Lemma all_miss_le_exp {p : params} a k l : 0 <= a -> a * IZR n <= IZR k -> (0 <= l <= n)%Z ->
  0 <= Q2R ((1 - of_n l) ^ k) <= exp (- (a * IZR l)).
Proof.
  intros Share Many [Low%IZR_le High%IZR_le]. pose proof n_ge_1 as N.
  destruct (all_fail_le_exp (of_n l) k) as [Nonneg Bound].
  - rewrite Q2R_of_n. apply div_le; lra.
  - apply le_IZR. nra.
  - split; [easy|]. apply (Rle_trans _ _ _ Bound), exp_le, Ropp_le_contravar.
    rewrite Q2R_of_n. unfold Rdiv. rewrite <- Rmult_assoc. apply le_div; nra.
Qed.

Lemma exp_falls_below a b : 0 < a -> 0 < b -> exists d, (0 <= d)%Z /\ exp (- (a * IZR (d + 1))) <= b.
Proof.
  intros Rate Positive. destruct (ceiling_exists (- ln b / a)) as (d & Above & _).
  exists (Z.max 0 d). split; [lia|].
  rewrite <- (exp_ln b) by easy. apply exp_le.
  assert (Later : IZR d <= IZR (Z.max 0 d + 1)) by (apply IZR_le; lia).
  apply div_le in Above; nra.
Qed.

(* With a * n picks or more, one d for all n keeps the second term within delta, for an M just above mu * n. *)
Lemma nearly_all a mu delta : 0 < a -> 0 < mu < 1 -> 0 < delta -> exists d, (0 <= d)%Z /\ for_large_n (fun p =>
  exists M, (1 <= M <= n)%Z /\ mu * IZR n <= IZR (M - 1) /\
  forall k, a * IZR n <= IZR k -> Q2R (inject_Z n * (1 - of_n (d + 1)) ^ k / inject_Z (n - M + 1)) <= delta).
Proof.
  intros Share Mu Delta.
  destruct (exp_falls_below a (delta * (1 - mu) / 2)) as (d & Nonneg & Small); [easy|nra|].
  exists d. split; [easy|].
  apply (large_assume _ _ (large_n (IZR (d + 1)))).
  apply (large_weaken _ _ (large_n (2 / (1 - mu)))). intros p Large%div_le Fits%le_IZR; [|lra].
  pose proof n_ge_1 as N. destruct (ceiling_exists (mu * IZR n)) as (m & Ceiling).
  assert (Range : (0 <= m < n)%Z) by (split; [apply le_IZR; nra|apply lt_IZR; lra]).
  exists (m + 1)%Z. rewrite Z.add_simpl_r. repeat split; [lia|lia|easy|]. intros k Many.
  assert (Missed : Q2R ((1 - of_n (d + 1)) ^ k) <= delta * (1 - mu) / 2).
  { eapply Rle_trans; [|exact Small]. apply all_miss_le_exp; [lra|easy|lia]. }
  assert (Others : (1 - mu) / 2 * IZR n <= IZR (n - (m + 1) + 1)).
  { rewrite plus_IZR, minus_IZR, plus_IZR. lra. }
  rewrite Q2R_div, Q2R_mult, !Q2R_inject by (unfold Qeq; cbn; lia).
  apply div_le; [lra|].
  apply (Rmult_le_compat_l (IZR n)) in Missed; [|lra].
  apply (Rmult_le_compat_l delta) in Others; lra.
Qed.

(** * Blocks *)

Section Blocks.
Context {p : params}.

Lemma IZR_ways_range : 1 <= IZR ways <= 2.
Proof. destruct one_or_two_ways as [-> | ->]; lra. Qed.

(* The best number of blocks is R, or else the first with which ways * J / 2 reaches the root of ln n / 2. *)
Lemma best_blocks : 0 < ln_n -> exists J, (1 <= J <= R)%Z /\
  let r := IZR ways * IZR J / 2 in
  let least := F (IZR ways * IZR R / 2) in
  ln_n / (2 * r) + r <= least + 1 /\ 2 * r <= least + 2.
Proof.
  intros Positive. pose proof IZR_ways_range as Ways. destruct valid as [_ Trials].
  assert (Root : 0 < sqrt (ln_n / 2)) by (apply sqrt_lt_R0; lra).
  assert (Square : sqrt (ln_n / 2) * sqrt (ln_n / 2) = ln_n / 2) by (apply sqrt_sqrt; lra).
  assert (Least : sqrt (2 * ln_n) <= F (IZR ways * IZR R / 2)) by (apply F_ge_sqrt; apply IZR_le in Trials; nra).
  unfold F in *. rewrite sqrt_twice_ln_n in *. set (root := sqrt (ln_n / 2)) in *.
  destruct (Rle_dec _ _) as [Few|Many].
  - exists R. split; [lia|]. cbn zeta. lra.
  - destruct (ceiling_exists (2 * root / IZR ways)) as (J & Above%div_le & Below); [|lra].
    assert (Previous : (IZR J - 1) * IZR ways < 2 * root) by (apply Rnot_le_lt; intros More%div_le; lra).
    assert (Range : (0 < J /\ J - 1 < R)%Z) by (split; apply lt_IZR; rewrite ?minus_IZR; nra).
    assert (Quotient : ln_n / (2 * (IZR ways * IZR J / 2)) <= root) by (apply div_le; nra).
    exists J. split; [lia|]. cbn zeta. lra.
Qed.

(* The first block is made by round s, and each has M - 1 free picks and at most exp(sigma) shapes of a hole. *)
Variables (s t M shapes : Z) (mu sigma : real).
Hypothesis Mu : 0 <= mu <= 1.
Hypothesis Many : mu * IZR n <= IZR (M - 1).
Hypothesis Shapes : 0 <= IZR shapes <= exp sigma.
Hypothesis Fits : (2 * (t - s) <= n)%Z.

Let hole j := (ways * (t - (s + ways * (j - 1))))%Z.
Let missed j := (inject_Z shapes * (1 - of_n (hole j)) ^ (M - 1))%Q.

(* The bound for block j falls exponentially with the size of its hole. *)
Lemma one_block_le_exp j : (1 <= j)%Z -> (s + ways * (j - 1) < t)%Z ->
  0 <= Q2R (missed j) <= exp (sigma - mu * IZR (hole j)).
Proof.
  intros First Made. unfold missed, Rminus. rewrite Q2R_mult, Q2R_inject, exp_plus.
  destruct (all_miss_le_exp mu (M - 1) (hole j)) as [Nonneg Bound]; [easy|easy| |].
  - unfold hole. destruct one_or_two_ways as [Ways|Ways]; rewrite Ways in *; lia.
  - split; [now apply Rmult_le_pos|now apply Rmult_le_compat].
Qed.

(* The holes shrink by equal steps, so their mean is that of the first and the last. *)
Lemma blocks_le_exp J : (0 <= J)%Z -> (s + ways * (J - 1) < t)%Z ->
  0 <= Q2R (product missed (range 1 J)) <= exp (IZR J * (sigma - mu * (IZR (hole 1) + IZR (hole J)) / 2)).
Proof.
  revert J. refine (natlike_ind _ _ _).
  - intros _. rewrite range_empty, Q2R_product, Rmult_0_l, exp_0 by lia. cbn. lra.
  - intros J Nonneg IH Made.
    destruct IH as [EarlierLow EarlierHigh]; [pose proof one_or_two_ways; lia|].
    destruct (one_block_le_exp (Z.succ J)) as [LastLow LastHigh]; [lia|easy|].
    rewrite range_last, (Qeq_eqR _ _ (product_app _ _ _)), Z.sub_1_r, Z.pred_succ by lia.
    rewrite Q2R_mult, (Q2R_product _ [_]). cbn [fold_right]. rewrite Rmult_1_r.
    split; [now apply Rmult_le_pos|].
    eapply Rle_trans; [apply Rmult_le_compat; eassumption|].
    rewrite <- exp_plus. apply exp_le. unfold hole.
    repeat rewrite ?mult_IZR, ?minus_IZR, ?plus_IZR, ?succ_IZR. lra.
Qed.

(* The third term is at most exp(-c) if the rounds left have c to spare beyond what the n nodes and the shapes need. *)
Lemma no_node_late J c : (1 <= J)%Z -> (s + ways * (J - 1) < t)%Z -> 0 <= sigma -> 0 <= c ->
  let r := IZR ways * IZR J / 2 in
  ln_n / (2 * r) + r + sigma + c <= mu * IZR (t - s) ->
  Q2R (inject_Z n * product missed (range 1 J)) <= exp (- c).
Proof.
  intros First Made Sigma Spare r Enough. pose proof IZR_ways_range as Ways.
  destruct (blocks_le_exp J) as [_ Bound]; [lia|easy|].
  rewrite Q2R_mult, Q2R_inject, <- exp_ln_n.
  eapply Rle_trans; [apply Rmult_le_compat_l; [apply Rlt_le, exp_pos|exact Bound]|].
  rewrite <- exp_plus. apply exp_le.
  assert (Blocks : 1 <= IZR J <= 2 * r) by (apply IZR_le in First; unfold r; nra).
  assert (Holes : IZR J * (IZR (hole 1) + IZR (hole J)) / 2 = 2 * r * (IZR (t - s) - r + IZR ways / 2)).
  { unfold hole, r. repeat rewrite ?mult_IZR, ?minus_IZR, ?plus_IZR. field. }
  assert (Nodes : ln_n <= (mu * (IZR (t - s) - r + IZR ways / 2) - sigma - c) * (2 * r)).
  { apply div_le; [lra|]. clear - Enough Mu Ways Blocks. nra. }
  assert (Rest : IZR J * sigma + c <= 2 * r * (sigma + c)) by (clear - Blocks Sigma Spare; nra).
  apply (f_equal (Rmult mu)) in Holes. lra.
Qed.

End Blocks.
