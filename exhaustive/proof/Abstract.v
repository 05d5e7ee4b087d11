(* The abstract's two claims. The upper and the lower bound together put T within eps * F of log2 n + F. Reversing
   with R trials and hybrid with 2R have the same F, so their times differ by little. With a fixed R, F is about
   ln n/(2R) for reversing and ln n/R for hybrid, which gives the ratio. With a large R, both are small beside ln n. *)
From Rumor Require Import UpperBound LowerBound.
From Rumor Require Export Asymptotics.
Local Open Scope R_scope.

(** * Both bounds at once *)

Definition near {p : params} (eps r T : real) := log2_n + (1 - eps) * F r < T <= log2_n + (1 + eps) * F r.

Lemma lower_failure_vanishes c delta : 0 < c -> 0 < delta -> for_large_n (fun p => exp (- Rpower (IZR n) c) <= delta).
Proof.
  intros Exponent Delta. apply (large_weaken _ _ (large_power (- ln delta) 0 c Exponent)). intros p Large.
  rewrite <- (exp_ln delta Delta). apply exp_le. lra.
Qed.

(* An upper and a lower bound for one protocol, with F taken at [trials]. *)
Lemma both_bounds which (trials : params -> real) eps delta : 0 < eps -> 0 < delta ->
  for_large_n (fun p => protocol = which -> as_in_paper ->
    but_for (delta / 2) (fun T => T <= log2_n + (1 + eps) * F (trials p))) ->
  for_large_n (fun p => protocol = which ->
    but_for (exp (- Rpower (IZR n) (eps / 2))) (fun T => T > log2_n + (1 - eps) * F (trials p))) ->
  for_large_n (fun p => protocol = which -> as_in_paper -> but_for delta (near eps (trials p))).
Proof.
  intros Eps Delta UpperBound LowerBound.
  apply (large_assume _ _ UpperBound), (large_assume _ _ LowerBound).
  apply (large_weaken _ _ (lower_failure_vanishes (eps / 2) (delta / 2) ltac:(lra) ltac:(lra))).
  intros p Rare Above Below Protocol Settings.
  apply (but_for_weaken _ _ _ _ (but_for_and _ _ _ _ (Above Protocol) (Below Protocol Settings))); [lra|easy].
Qed.

Lemma reversing_near eps delta : 0 < eps < 1 -> 0 < delta ->
  for_large_n (fun p => protocol = Reversing -> as_in_paper -> but_for delta (near eps (IZR R))).
Proof. intros Eps Delta. apply both_bounds; [| |apply Upper_proof|apply Lower_proof]; lra. Qed.

Lemma hybrid_near eps delta : 0 < eps < 1 -> 0 < delta ->
  for_large_n (fun p => protocol = Hybrid -> as_in_paper -> but_for delta (near eps (IZR R / 2))).
Proof. intros Eps Delta. apply both_bounds; [| |apply HybridUpper_proof|apply HybridLower_proof]; lra. Qed.

Lemma near_same_n p p' eps r : @n p' = @n p -> @near p' eps r = @near p eps r.
Proof. unfold near, F, log2_n, ln_n. now intros ->. Qed.

(* To compare the two protocols, it is enough to compare times that are near their formulas. *)
Lemma compared_near eps delta : 0 < eps < 1 -> 0 < delta -> for_large_n (fun p =>
  forall p' (claim : real -> real -> Prop),
  (forall T T', @near p eps (IZR (@R p)) T -> @near p eps (IZR (@R p') / 2) T' -> claim T T') ->
  compared p p' delta claim).
Proof.
  intros Eps Delta.
  apply (large_assume _ _ (reversing_near eps delta Eps Delta)).
  destruct (hybrid_near eps delta Eps Delta) as (N & Near'). exists N.
  intros p Large Near p' claim Claim Protocol Protocol' Settings Settings' Size.
  exists (@near p eps (IZR (@R p))), (@near p' eps (IZR (@R p') / 2)). repeat split.
  - now apply Near.
  - apply Near'; [lia|easy..].
  - now rewrite (near_same_n p p').
Qed.

(** * Half the picks *)

Theorem HalfThePicks_proof : HalfThePicks.
Proof.
  intros eps delta Eps Delta. set (small := Rmin (eps / 2) (1 / 2)).
  assert (Small : 0 < small < 1 /\ small <= eps / 2) by (unfold small, Rmin; destruct (Rle_dec _ _); lra).
  apply (large_weaken _ _ (compared_near small delta ltac:(lra) Delta)).
  intros p Compare p' Twice. apply Compare.
  replace (IZR (@R p') / 2) with (IZR (@R p)) by (rewrite Twice, mult_IZR; field).
  assert (Nonneg : 0 <= @F p (IZR (@R p))) by (apply F_nonneg, IZR_lt; pose proof (@valid p); lia).
  unfold near. intros T T' Near Near'. apply Rabs_le. nra.
Qed.

(** * The ratio *)

Definition about {p : params} (e a T : real) := - (e * ln_n) <= T - a * ln_n <= e * ln_n.

Section Multiples.
Context {p : params}.

(* For few trials, F is ln n/(2r) + r, and r is lost in the error. *)
Lemma near_few_trials eps r T : 0 < eps -> 1 / 2 <= r -> 2 * (r * r) <= ln_n -> r <= eps * ln_n -> near eps r T ->
  about (3 * eps) (1 / ln 2 + 1 / (2 * r)) T.
Proof.
  intros Eps Trials Large Error Near.
  assert (Half : 1 / 2 <= ln_n) by nra.
  assert (Formula : F r = ln_n / (2 * r) + r).
  { unfold F. destruct (Rle_dec _ _) as [_|[]]; [easy|].
    apply Rle_trans with (sqrt (r * r)); [rewrite sqrt_square|apply sqrt_le_1_alt]; lra. }
  assert (Spread : eps * F r <= eps * (2 * ln_n)).
  { pose proof (F_le_ln_n r). apply Rmult_le_compat_l; lra. }
  unfold about, near, log2_n, Rdiv in *. lra.
Qed.

(* For many trials, all of F is lost in the error. *)
Lemma near_many_trials e J r T : 0 < J <= r -> 1 <= e * J -> J <= e * ln_n -> near (1 / 2) r T ->
  about (3 * e) (1 / ln 2) T.
Proof.
  intros Trials Many Error Near.
  pose proof (F_le r J Trials) as Above. pose proof (F_nonneg r ltac:(lra)) as Below.
  assert (Quotient : ln_n / (2 * J) <= e * ln_n) by (pose proof ln_n_nonneg; apply div_le; nra).
  unfold about, near, log2_n, Rdiv in *. lra.
Qed.

(* If T and T' are a ln n and b ln n, each up to an error of e ln n, their ratio is a/b up to 4e. *)
Lemma ratio_about a b e T T' : 1 <= a <= b -> 0 <= e <= 1 / 2 -> 0 < ln_n ->
  about e a T -> about e b T' -> Rabs (T / T' - a / b) <= 4 * e.
Proof.
  unfold about. intros Order Error Positive Near Near'.
  assert (Large : ln_n <= 2 * T') by nra.
  assert (Ratio : 0 <= a / b <= 1) by (split; [apply le_div|apply div_le]; lra).
  assert (Scaled : - (e * ln_n) <= a / b * (T' - b * ln_n) <= e * ln_n) by (clear - Ratio Near'; nra).
  assert (Errors : e * ln_n <= e * (2 * T')) by (apply Rmult_le_compat_l; lra).
  replace (T / T' - a / b) with ((T - a * ln_n - a / b * (T' - b * ln_n)) / T') by (field; lra).
  apply Rabs_le. split; [apply le_div|apply div_le]; lra.
Qed.

End Multiples.

Lemma inverse_ln2 : 1 <= 1 / ln 2.
Proof. pose proof ln2_range. apply le_div; lra. Qed.

Theorem Ratio_proof : Ratio.
Proof.
  intros r eps delta Eps Delta. set (small := Rmin (eps / 12) (1 / 6)).
  assert (Small : 0 < small <= 1 / 6 /\ small <= eps / 12) by (unfold small, Rmin; destruct (Rle_dec _ _); lra).
  apply (large_assume _ _ (compared_near small delta ltac:(lra) Delta)).
  apply (large_assume _ _ (large_ln_n (2 * (IZR r * IZR r)))).
  apply (large_weaken _ _ (large_ln_n (IZR r / small))).
  intros p Error%div_le Large Compare p' Same Same'; [|lra].
  assert (Trials : 1 <= IZR r) by (rewrite <- Same; apply IZR_le, valid).
  assert (Square : 1 <= IZR r * IZR r) by (clear - Trials; nra).
  assert (Inverse : 0 <= 1 / IZR r) by (apply le_div; lra).
  apply Compare. rewrite Same, Same'. intros T T' Near%near_few_trials Near'%near_few_trials; try lra.
  replace (2 * (IZR r / 2)) with (IZR r) in Near' by field.
  assert (Half : 1 / (2 * IZR r) = 1 / IZR r / 2) by (field; lra).
  apply Rle_trans with (4 * (3 * small)); [|lra].
  pose proof inverse_ln2. apply (@ratio_about p); [lra..|easy|easy].
Qed.

Theorem RatioManyTrials_proof : RatioManyTrials.
Proof.
  intros eps delta Eps Delta. set (small := Rmin (eps / 12) (1 / 6)).
  assert (Small : 0 < small <= 1 / 6 /\ small <= eps / 12) by (unfold small, Rmin; destruct (Rle_dec _ _); lra).
  destruct (ceiling_exists (1 / small)) as (J & Many%div_le & _); [|lra].
  assert (Positive : 0 < IZR J) by nra.
  exists (2 * J)%Z.
  apply (large_assume _ _ (compared_near (1 / 2) delta ltac:(lra) Delta)).
  apply (large_assume _ _ (large_ln_n 1)).
  apply (large_weaken _ _ (large_ln_n (IZR J / small))).
  intros p Error%div_le Large Compare p' Trials%IZR_le Same; [|lra].
  rewrite mult_IZR in Trials. apply Compare. rewrite Same.
  intros T T' Near%(@near_many_trials p small (IZR J)) Near'%(@near_many_trials p small (IZR J)); try lra.
  pose proof inverse_ln2. pose proof ln2_range.
  replace (T / T' - 1) with (T / T' - (1 / ln 2) / (1 / ln 2)) by (f_equal; field; lra).
  apply Rle_trans with (4 * (3 * small)); [|lra].
  apply (@ratio_about p); [lra..|easy|easy].
Qed.
