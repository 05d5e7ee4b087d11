(* Once m nodes are informed, nearly all are a few rounds later. The m nodes have made m picks a round later.
   After d more rounds, node u is uninformed only if all those picks miss the d+1 nodes up to u. That bounds the mean
   number of uninformed nodes, and Markov's inequality bounds the chance that there are many. *)
From Coq Require Import Qpower.
From Rumor Require Export History.

(* 1 if the picks from a to b all miss the set of nodes, and else 0. *)
Definition all_miss (target : Z -> bool) (a b : Z) (x : list Z) : Q :=
  product (fun i => 1 - indicator (target (pick x i)))%Q (range a b).

Lemma all_miss_nonneg target a b x : (0 <= all_miss target a b x)%Q.
Proof. apply product_nonneg. intros i _. pose proof (indicator_range (target (pick x i))). lra. Qed.

Section NearlyAll.
Context {p : params}.

(** * Picks that miss a set of nodes *)

(* The set has l nodes. *)
Definition has_size (target : Z -> bool) (l : Z) := (average (fun v => indicator (target v)) == of_n l)%Q.

Lemma expect_all_miss target l a b : has_size target l -> 1 <= a <= b + 1 -> b < n * R ->
  (expect (all_miss target a b) == (1 - of_n l) ^ (b - a + 1))%Q.
Proof.
  intros Size First Last.
  assert (One : (average (fun v => 1 - indicator (target v)) == 1 - of_n l)%Q).
  { rewrite (average_eq _ (fun v => 1 + -1 * indicator (target v))%Q) by (intros; ring).
    unfold has_size in Size. rewrite average_add, average_const, average_scale, Size. ring. }
  unfold all_miss. rewrite (expect_product (fun _ v => 1 - indicator (target v))%Q).
  - rewrite product_const, One, count_range, Z.max_r by lia. reflexivity.
  - apply range_NoDup.
  - intros i I%in_range. lia.
Qed.

Lemma miss_chance_nonneg l m : 0 <= l <= n -> (0 <= (1 - of_n l) ^ m)%Q.
Proof. intros Size%of_n_range. apply Qpower_0_le. lra. Qed.

(** * One run *)

Definition uninformed (knows : Z -> Z -> bool) (t : Z) (target : Z -> bool) :=
  forall v, target v = true -> knows t v = false.

Section Run.
Context {x H knows made} (Run : history x H knows made).

(* A picked node is informed. *)
Lemma uninformed_missed t target a b : uninformed knows t target -> 0 <= t <= H -> 0 <= a -> b < made t ->
  (all_miss target a b x == 1)%Q.
Proof.
  intros Uninformed Round First Last.
  rewrite <- (Qpower_1 (count (range a b))), <- product_const. apply product_eq. intros i I%in_range.
  destruct (target (pick x i)) eqn:Hit; [|reflexivity].
  apply Uninformed in Hit. rewrite (h_picked _ _ _ _ Run) in Hit by lia. discriminate.
Qed.

(* An arc is uninformed if its labels are. *)
Lemma uninformed_arc t a l : (forall v, a <= v < a + l -> knows t v = false) -> uninformed knows t (in_arc a l).
Proof. intros Labels v (y & Same & Y)%in_arc_spec. rewrite (h_same _ _ _ _ Run _ _ _ Same). auto. Qed.

(* Observation 2, read backwards. *)
Lemma uninformed_before t k u v : 0 <= t -> t + k <= H -> knows (t + k) u = false -> u - k <= v <= u ->
  knows t v = false.
Proof.
  intros Start End Late Near. destruct (knows t v) eqn:Knows; [|easy].
  rewrite <- Late. symmetry. apply (h_spread _ _ _ _ Run t k v); auto; lia.
Qed.

(* The number of nodes u for which the picks from 1 to m-1 all miss the d+1 nodes up to u. *)
Definition unreached (m d : Z) (x : list Z) : Q := qsum (fun u => all_miss (in_arc (u - d) (d + 1)) 1 (m - 1) x) nodes.

Lemma informed_or_unreached t d m : 0 <= t -> 0 <= d -> t + 1 + d <= H -> m <= informed_count knows t ->
  (inject_Z n <= inject_Z (informed_count knows (t + 1 + d)) + unreached m d x)%Q.
Proof.
  intros Start Wait End Informed.
  assert (Made : m <= made (t + 1)).
  { pose proof valid. pose proof (h_blocks _ _ _ _ Run t 1) as Block. rewrite Z.mul_0_r, Z.add_0_r in Block. lia. }
  rewrite <- (Qmult_1_r (inject_Z n)), <- count_nodes, <- qsum_const.
  unfold informed_count, unreached. rewrite <- qsum_indicator, <- qsum_add.
  apply qsum_le. intros u _. destruct (knows (t + 1 + d) u) eqn:Knows; cbn [indicator].
  - pose proof (all_miss_nonneg (in_arc (u - d) (d + 1)) 1 (m - 1) x). lra.
  - rewrite (uninformed_missed (t + 1)); [lra| |lia..].
    apply uninformed_arc. intros v V. apply (uninformed_before _ d u); auto; lia.
Qed.

End Run.

(** * The chance *)

Lemma informed_count_le knows t : informed_count knows t <= n.
Proof.
  rewrite Zle_Qle, <- (Qmult_1_r (inject_Z n)), <- count_nodes, <- qsum_const.
  unfold informed_count. rewrite <- qsum_indicator. apply qsum_le. intros u _. apply indicator_range.
Qed.

Lemma expect_unreached m d : 1 <= m <= n -> 0 <= d < n ->
  (expect (unreached m d) == inject_Z n * (1 - of_n (d + 1)) ^ (m - 1))%Q.
Proof.
  intros Picks Wait. assert (Enough : n <= n * R) by (pose proof valid; nia).
  unfold unreached. rewrite expect_sum, <- count_nodes, <- qsum_const. apply qsum_eq. intros u _.
  rewrite (expect_all_miss _ (d + 1)); [now rewrite Z.sub_add|apply average_arc|..]; lia.
Qed.

(* If fewer than M nodes are informed, at least n-M+1 are unreached. No run informs m > n nodes. *)
Lemma nearly_all_fails t d m M : 0 <= t -> 0 <= d < n -> 1 <= m -> M <= n ->
  share_at_most
    (fun x => exists H knows made, history x H knows made /\ t + 1 + d <= H /\
       m <= informed_count knows t /\ informed_count knows (t + 1 + d) < M)
    (inject_Z n * (1 - of_n (d + 1)) ^ (m - 1) / inject_Z (n - M + 1)).
Proof.
  intros Start Wait Picks Goal.
  assert (Many : (0 < inject_Z (n - M + 1))%Q) by (rewrite <- (Zlt_Qlt 0); lia).
  destruct (Z_le_gt_dec m n) as [Possible|Impossible].
  - apply (markov _ (fun x => / inject_Z (n - M + 1) * unreached m d x)%Q).
    + intros x _. apply Qmult_le_0_compat; [now apply Qlt_le_weak, Qinv_lt_0_compat|].
      apply qsum_nonneg. intros u _. apply all_miss_nonneg.
    + intros x _ (H & knows & made & Run & End & Before & After).
      pose proof (informed_or_unreached Run t d m Start (proj1 Wait) End Before) as Covered.
      assert (Few : n - M + 1 + informed_count knows (t + 1 + d) <= n) by lia.
      rewrite Zle_Qle, inject_Z_plus in Few. rewrite Qmult_comm. apply Qle_shift_div_l; lra.
    + rewrite expect_scale, expect_unreached, Qmult_comm by lia. apply Qle_refl.
  - apply (markov _ (fun _ => 0%Q)).
    + easy.
    + intros x _ (H & knows & made & _ & _ & Before & _). pose proof (informed_count_le knows t). lia.
    + rewrite expect_const. apply Qle_shift_div_l; [easy|]. rewrite Qmult_0_l.
      apply Qmult_le_0_compat; [apply Qlt_le_weak, n_pos_Q|apply miss_chance_nonneg; lia].
Qed.

End NearlyAll.
