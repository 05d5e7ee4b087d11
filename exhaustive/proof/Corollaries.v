(* The paper's two theorems follow from the tight bounds, since its formulas lie outside (1 ± eps) F in both of its
   ranges of R. Theorem 1 needs of h only that it is not negative in the end. *)
From Rumor Require Import Counting UpperBound LowerBound.
From Rumor Require Export Asymptotics.
Local Open Scope R_scope.

Section Formulas.
Context {p : params}.

Lemma R_ge_1 : 1 <= IZR R.
Proof. apply IZR_le, valid. Qed.

Lemma quotient_nonneg r : 0 < r -> 0 <= ln_n / (2 * r).
Proof. intros Positive. pose proof ln_n_nonneg. apply le_div; lra. Qed.

(** * Theorem 1's formulas are above *)

Lemma upper_few_trials eps small r : 0 <= small <= eps -> small <= 1 -> 0 < r ->
  (1 + small) * F r <= ceiling ((1 + eps) * ln_n / (2 * r)) + 2 * r.
Proof.
  intros Small Below Positive.
  assert (Formula : F r <= ln_n / (2 * r) + r) by (apply F_le; lra).
  pose proof (quotient_nonneg r Positive) as Nonneg.
  pose proof (ceiling_range ((1 + eps) * ln_n / (2 * r))) as [Ceiling _].
  unfold Rdiv in *. nra.
Qed.

Lemma upper_many_trials small r : 0 <= small <= 1 / 3 -> 0 < sqrt ln_n / 2 < r -> (1 + small) * F r <= 2 * sqrt ln_n.
Proof.
  intros Small Many.
  assert (Formula : F r <= ln_n / (2 * (sqrt ln_n / 2)) + sqrt ln_n / 2) by (apply F_le; lra).
  assert (Quotient : ln_n / (2 * (sqrt ln_n / 2)) <= sqrt ln_n).
  { pose proof (sqrt_sqrt _ ln_n_nonneg). apply div_le; lra. }
  nra.
Qed.

(** * Theorem 2's formulas are below *)

Lemma lower_many_trials eps r : 0 < eps <= 1 -> 0 < r -> sqrt ((1 - eps) * ln_n) <= (1 - eps / 4) * F r.
Proof.
  intros Eps Positive. pose proof ln_n_nonneg. pose proof (sqrt_pos (2 * ln_n)).
  apply Rle_trans with (3 / 4 * sqrt (2 * ln_n)).
  - rewrite <- (sqrt_square (3 / 4)), <- sqrt_mult by lra. apply sqrt_le_1_alt. nra.
  - apply Rmult_le_compat; try lra. now apply F_ge_sqrt.
Qed.

Lemma lower_few_trials eps r : 0 < eps <= 1 -> 0 < r <= sqrt ((1 - eps) * ln_n) ->
  (1 - eps) * ln_n / (2 * r) + r / 2 <= (1 - eps / 4) * F r.
Proof.
  intros Eps [Positive Few]. pose proof (quotient_nonneg r Positive) as Nonneg.
  replace ((1 - eps) * ln_n / (2 * r)) with ((1 - eps) * (ln_n / (2 * r))) by (field; lra).
  unfold F. destruct (Rle_dec _ _) as [_|Beyond%Rnot_le_lt]; [nra|].
  pose proof ln_n_nonneg. pose proof (sqrt_pos (ln_n / 2)).
  assert (Trials : r <= sqrt (2 * ln_n)) by (apply (Rle_trans _ _ _ Few), sqrt_le_1_alt; nra).
  assert (Quotient : ln_n / (2 * r) <= sqrt (ln_n / 2)).
  { pose proof (sqrt_sqrt (ln_n / 2)). apply div_le; nra. }
  rewrite sqrt_twice_ln_n in *. nra.
Qed.

End Formulas.

Theorem Theorem1_proof : Theorem1.
Proof.
  intros h eps delta Grows Eps Delta. set (small := Rmin eps (1 / 3)).
  assert (Small : 0 < small <= eps /\ small <= 1 / 3) by (unfold small, Rmin; destruct (Rle_dec _ _); lra).
  apply (large_assume _ _ (Upper_proof small delta ltac:(lra) Delta)).
  apply (large_assume _ _ (large_sqrt_ln_n 1)).
  destruct (Grows 0) as (N & Nonneg). exists N.
  intros p Slack%Nonneg Root Tight Protocol Settings. pose proof R_ge_1.
  split; intros Trials; apply (but_for_weaken _ _ _ _ (Tight Protocol Settings) (Rle_refl _)); intros T Time.
  - pose proof (upper_few_trials eps small (IZR R)). lra.
  - assert (0 <= eps * sqrt ln_n) by (apply Rmult_le_pos; lra).
    pose proof (upper_many_trials small (IZR R)). lra.
Qed.

(* The calls so far and those still to come add up to n(2R+1) - 1. *)
Theorem Theorem1Messages_proof : Theorem1Messages.
Proof.
  intros p s Protocol Run.
  assert (Ways : ways = 2%Z) by (unfold ways; now rewrite Protocol).
  assert (ToCome : (total (fun _ => 0) s <= total owed s)%Z).
  { apply sum_le. intros v _. pose proof (trials s Run v) as Trial. pose proof valid.
    unfold owed. rewrite Ways. destruct (routines s v); cbn [in_trial] in Trial; lia. }
  rewrite (total_const _ s 0) in ToCome by easy.
  pose proof (calls_owed s Run) as Sum. rewrite Ways in Sum. lia.
Qed.

Theorem Theorem2_proof : Theorem2.
Proof.
  intros eps Eps. apply (large_weaken _ _ (Lower_proof (eps / 4) ltac:(lra))).
  replace (eps / 4 / 2) with (eps / 8) by field.
  intros p Tight Protocol. pose proof R_ge_1.
  split; intros Trials; apply (but_for_weaken _ _ _ _ (Tight Protocol) (Rle_refl _)); intros T Time.
  - pose proof (lower_few_trials eps (IZR R)). lra.
  - pose proof (lower_many_trials eps (IZR R)). lra.
Qed.
