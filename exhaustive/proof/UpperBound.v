(* The upper bound for large n, for both protocols at once, from that for each n.

   Let t be the last round within log2 n + (1 + eps) F. Doubling ends before round log2 n, and a fixed number of rounds
   later a share mu = (1 + eps/2)/(1 + eps) of the nodes is informed. So mu times the rounds left is (1 + eps/2) F, less
   a constant. The blocks need F + 1 of that, and the logarithm of the t(t + 1) shapes of a hole. As t is O(ln n) and F
   is at least the root of 2 ln n, that logarithm and the constants fit into eps F/2, whatever R is. *)
From Rumor Require Import Blocks.
From Rumor Require Export LateChance.
Local Open Scope R_scope.

(* F grows faster than ln ln n. *)
Lemma large_exp_F a b : 0 < b -> for_large_n (fun p => forall r, 0 < r -> a * ln_n <= exp (b * F r)).
Proof.
  intros Positive. set (c := b / 3).
  assert (Cube : 0 < c ^ 3) by (apply pow_lt; unfold c; lra).
  apply (large_weaken _ _ (large_F (a / c ^ 3))). intros p Large r Trials.
  specialize (Large r Trials). apply div_le in Large; [|easy].
  pose proof ln_n_nonneg as Log. pose proof (F_nonneg r Trials) as Nonneg.
  assert (Square : ln_n <= F r * F r).
  { apply Rle_trans with (sqrt (2 * ln_n) * sqrt (2 * ln_n)); [rewrite sqrt_sqrt; lra|].
    apply Rmult_le_compat; auto using sqrt_pos, F_ge_sqrt. }
  apply Rle_trans with ((c * F r) ^ 3).
  - apply (Rmult_le_compat_r ln_n) in Large; [|easy].
    apply (Rmult_le_compat_l (F r * c ^ 3)) in Square; [lra|apply Rmult_le_pos; lra].
  - replace (b * F r) with (INR 3 * (c * F r)) by (unfold c; cbn; field).
    rewrite <- exp_pow. apply pow_incr. pose proof (exp_ineq1_le (c * F r)).
    split; [apply Rmult_le_pos; unfold c|]; lra.
Qed.

(* A round within the bound is small beside n, and leaves few shapes of a hole. *)
Lemma few_rounds eps : 0 < eps -> for_large_n (fun p => forall r t, 1 / 2 <= r -> (0 <= t)%Z ->
  IZR t <= log2_n + (1 + eps) * F r -> (3 * t < n)%Z /\ IZR (t * (t + 1)) <= exp (eps / 4 * F r)).
Proof.
  intros Eps. set (a := 5 + 2 * eps).
  apply (large_assume _ _ (large_ln_n 1)).
  apply (large_assume _ _ (large_power (3 * a) 1 1 Rlt_0_1)).
  apply (large_weaken _ _ (large_exp_F a (eps / 8) ltac:(lra))).
  intros p BelowExp BelowN Log r t Half Nonneg%IZR_le Within.
  specialize (BelowExp r ltac:(lra)).
  rewrite Rpower_1 in BelowN by (pose proof n_ge_1; lra).
  assert (Logarithmic : IZR t + 1 <= a * ln_n).
  { pose proof log2_n_range. pose proof (F_le_ln_n r Half). unfold a. clear BelowExp BelowN. nra. }
  split.
  - apply lt_IZR. rewrite mult_IZR. lra.
  - replace (eps / 4 * F r) with (eps / 8 * F r + eps / 8 * F r) by lra.
    rewrite exp_plus, mult_IZR, plus_IZR. apply Rmult_le_compat; lra.
Qed.

(* If the first block is made by a round s at most a constant after log2 n, some J makes the third term small. *)
Lemma last_rounds eps delta lag : 0 < eps -> 0 < delta <= 1 -> for_large_n (fun p => forall s t M,
  (0 <= s)%Z -> IZR s <= log2_n + lag ->
  IZR t <= log2_n + (1 + eps) * F (IZR ways * IZR R / 2) < IZR t + 1 ->
  (1 + eps / 2) / (1 + eps) * IZR n <= IZR (M - 1) ->
  let shapes := match protocol with Reversing => t * (t + 1) | Hybrid => 1 end%Z in
  let hole j := (ways * (t - (s + ways * (j - 1))))%Z in
  exists J, (1 <= J <= R /\ s + ways * (J - 1) < t /\ 3 * t < n)%Z /\
  Q2R (inject_Z n * product (fun j => inject_Z shapes * (1 - of_n (hole j)) ^ (M - 1))%Q (range 1 J)) <= delta).
Proof.
  intros Eps Delta. set (mu := (1 + eps / 2) / (1 + eps)).
  assert (Mu : 0 <= mu <= 1) by (split; [apply le_div|apply div_le]; lra).
  assert (LogDelta : ln delta <= 0) by (rewrite <- ln_1; now apply ln_le).
  apply (large_assume _ _ (large_ln_n 1)).
  apply (large_assume _ _ (few_rounds eps Eps)).
  apply (large_weaken _ _ (large_F ((mu * (lag + 1) + 2 - ln delta) / (eps / 4)))).
  intros p Constants FewRounds Log s t M Start Soon Last Many shapes hole.
  pose proof IZR_ways_range as Ways. set (r := IZR ways * IZR R / 2) in *.
  assert (Half : 1 / 2 <= r) by (destruct valid as [_ Trials%IZR_le]; clear - Ways Trials; unfold r; nra).
  specialize (Constants r ltac:(lra)). apply div_le in Constants; [|lra].
  assert (Least : 0 <= F r) by (apply F_nonneg; lra).
  assert (Sigma : 0 <= eps / 4 * F r) by (apply Rmult_le_pos; lra).
  assert (Enough : F r + 2 + eps / 4 * F r - ln delta <= mu * IZR (t - s)).
  { apply Rle_trans with (mu * ((1 + eps) * F r - (lag + 1))).
    - assert (Share : mu * (1 + eps) * F r = (1 + eps / 2) * F r) by (unfold mu; field; lra).
      lra.
    - apply Rmult_le_compat_l; rewrite ?minus_IZR; lra. }
  assert (Left : F r + 2 <= IZR (t - s)).
  { clear - Enough Mu Least Sigma LogDelta. destruct (Rle_dec 0 (IZR (t - s))); nra. }
  assert (Later : (0 < t - s)%Z) by (apply lt_IZR; lra).
  destruct (FewRounds r t) as [Fits FewShapes]; [easy|lia|easy|].
  assert (Shapes : 0 <= IZR shapes <= exp (eps / 4 * F r)).
  { assert (Range : (0 <= shapes <= t * (t + 1))%Z) by (clear - Start Later; unfold shapes; destruct protocol; nia).
    destruct Range as [Low%IZR_le High%IZR_le]. lra. }
  destruct best_blocks as (J & Range & Best & Short); [lra|]. fold r in Best, Short.
  assert (Made : (ways * (J - 1) < t - s)%Z) by (apply lt_IZR; rewrite mult_IZR, (minus_IZR J); lra).
  exists J. split; [lia|].
  replace delta with (exp (- - ln delta)) by now rewrite Ropp_involutive, exp_ln.
  apply (no_node_late s t M shapes mu (eps / 4 * F r) Mu Many Shapes); lia || lra.
Qed.

(* Each of the three terms gets a third of delta. *)
Theorem upper_bound eps delta : 0 < eps -> 0 < delta -> for_large_n (fun p =>
  as_in_paper -> but_for delta (fun T => T <= log2_n + (1 + eps) * F (IZR ways * IZR R / 2))).
Proof.
  intros Eps Delta. set (third := Rmin 1 (delta / 3)). set (mu := (1 + eps / 2) / (1 + eps)).
  assert (Third : 0 < third <= 1) by (split; [apply Rmin_pos; lra|apply Rmin_l]).
  assert (Mu : 0 < mu < 1).
  { split; [apply Rdiv_lt_0_compat; lra|]. apply Rnot_le_lt. intros More%le_div; lra. }
  destruct (nearly_all (third / 64) mu third) as (d & Nonneg & NearlyAll); [lra|easy|easy|].
  apply (large_assume _ _ (last_rounds eps third (IZR d + 2) Eps Third)).
  apply (large_assume _ _ NearlyAll).
  apply (large_weaken _ _ (large_n (64 / third))).
  intros p Large%div_le (M & Informed & Many & SecondTerm) LastRounds Paper; [|easy].
  destruct (doubling_round third) as (t0 & Start & Soon & FirstTerm & Picks); [easy|lra|].
  destruct (floor_exists (log2_n + (1 + eps) * F (IZR ways * IZR R / 2))) as (t & Last).
  destruct (LastRounds (t0 + d + 2)%Z t M) as (J & Valid & ThirdTerm); [lia|rewrite !plus_IZR; lra|easy|easy|].
  apply (but_for_event (Z.lt t) (late_chance t0 d M J t)).
  - now apply FiniteUpper_proof.
  - unfold late_chance. rewrite !Q2R_plus. specialize (SecondTerm _ Picks).
    assert (Sum : third <= delta / 3) by apply Rmin_r. lra.
  - intros T Late. apply lt_IZR. lra.
Qed.

Theorem Upper_proof : Upper.
Proof.
  intros eps delta Eps Delta. apply (large_weaken _ _ (upper_bound eps delta Eps Delta)). intros p Bound Protocol.
  replace (IZR R) with (IZR ways * IZR R / 2); [easy|].
  unfold ways. rewrite Protocol. lra.
Qed.

Theorem HybridUpper_proof : HybridUpper.
Proof.
  intros eps delta Eps Delta. apply (large_weaken _ _ (upper_bound eps delta Eps Delta)). intros p Bound Protocol.
  replace (IZR R) with (IZR ways * IZR R); [easy|].
  unfold ways. rewrite Protocol. lra.
Qed.
