(* At first the number of informed nodes nearly doubles in each round.

   If pick i is made by round s, the node t - s after it is informed by round t. So but for collisions, there are as
   many informed nodes as such pairs (i, s). Each informed node has picked by the next round, so the number of pairs
   doubles, less the collisions. As i < 2^s in every run, the collisions among all pairs with i < 2^s bound those of
   the run, and depend on the sequence alone. Their mean is at most 2 * 4^t / n, and Markov's inequality
   does the rest. *)
From Rumor Require Export History.
From Rumor Require Import Collisions.

(** * The pairs (i, s) with i < 2^s *)

Definition pairs_in (s : Z) : list (Z * Z) := map (fun i => (i, s)) (range 0 (2 ^ s - 1)).

Fixpoint pairs_to (t : nat) : list (Z * Z) :=
  match t with O => pairs_in 0 | S before => pairs_in (Z.of_nat t) ++ pairs_to before end.

Lemma in_pairs_in t i s : In (i, s) (pairs_in t) <-> s = t /\ 0 <= i < 2 ^ s.
Proof.
  unfold pairs_in. rewrite in_map_iff. split.
  - intros (j & [= -> ->] & I%in_range). lia.
  - intros [-> I]. exists i. rewrite in_range. split; [easy|lia].
Qed.

Lemma in_pairs_to t i s : In (i, s) (pairs_to t) -> 0 <= s <= Z.of_nat t /\ 0 <= i < 2 ^ s.
Proof.
  induction t as [|t IH]; cbn [pairs_to].
  - rewrite in_pairs_in. lia.
  - intros [Last%in_pairs_in|Earlier%IH]%in_app_or; lia.
Qed.

Lemma pairs_in_NoDup s : NoDup (pairs_in s).
Proof. apply NoDup_map_on; [apply range_NoDup|congruence]. Qed.

Lemma pairs_to_NoDup t : NoDup (pairs_to t).
Proof.
  induction t as [|t IH]; [apply pairs_in_NoDup|]. cbn [pairs_to].
  assert (Disjoint : forall pair, In pair (pairs_in (Z.of_nat (S t))) -> ~ In pair (pairs_to t)).
  { intros [i s] Last%in_pairs_in Earlier%in_pairs_to. lia. }
  induction (pairs_in_NoDup (Z.of_nat (S t))) as [|pair l New _ Rest]; [easy|].
  constructor; [|auto with datatypes].
  intros [Listed|Listed]%in_app_or; [easy|]. apply (Disjoint pair); auto with datatypes.
Qed.

Lemma pow2_succ t : 2 ^ Z.of_nat (S t) = 2 * 2 ^ Z.of_nat t.
Proof. now rewrite Nat2Z.inj_succ, Z.pow_succ_r by lia. Qed.

Lemma count_pairs_to t : count (pairs_to t) = 2 * 2 ^ Z.of_nat t - 1.
Proof.
  induction t as [|t IH]; [easy|]. cbn [pairs_to]. rewrite count_app, IH.
  unfold pairs_in, count. rewrite map_length. fold (count (range 0 (2 ^ Z.of_nat (S t) - 1))).
  rewrite count_range, pow2_succ. lia.
Qed.

Section Doubling.
Context {p : params}.

(* The node that a pair informs by round t, if its pick is made by its round. *)
Definition reached (x : list Z) (t : nat) (pair : Z * Z) : Z := let (i, s) := pair in pick x i + (Z.of_nat t - s).

(* What the collisions of the rounds before t have cost: each loss doubles in every later round. *)
Fixpoint loss (x : list Z) (t : nat) : Z :=
  match t with O => 0 | S s => 2 * loss x s + collisions (reached x s) (pairs_to s) end.

Lemma loss_nonneg x t : 0 <= loss x t.
Proof.
  induction t as [|t IH]; [easy|]. cbn [loss].
  pose proof (collisions_nonneg (reached x t) (pairs_to t)). lia.
Qed.

(** * One run *)

Section Run.
Context x H knows made (run : history x H knows made).

(* The run has made pick i by round s. *)
Let is_made (pair : Z * Z) : bool := let (i, s) := pair in i <? made s.

Lemma made_pairs_in s : 0 <= s <= H -> made s <= count (filter is_made (pairs_in s)).
Proof.
  intros Round. pose proof (h_made _ _ _ _ run s Round) as Made.
  assert (Listed : incl (map (fun i => (i, s)) (range 0 (made s - 1))) (filter is_made (pairs_in s))).
  { intros pair (i & <- & I%in_range)%in_map_iff. apply filter_In. rewrite in_pairs_in. cbn. lia. }
  apply NoDup_incl_length in Listed; [|apply NoDup_map_on; [apply range_NoDup|congruence]].
  rewrite map_length in Listed. pose proof (count_range 0 (made s - 1)). unfold count in *. lia.
Qed.

Lemma made_pairs_inform t : Z.of_nat t <= H ->
  count (filter is_made (pairs_to t)) <= informed_count knows (Z.of_nat t) + collisions (reached x t) (pairs_to t).
Proof.
  intros Round. apply many_nodes. intros [i s] Pair%in_pairs_to Made%Z.ltb_lt.
  rewrite (h_same _ _ _ _ run _ _ _ (Zmod_mod _ _)).
  replace (Z.of_nat t) with (s + (Z.of_nat t - s)) at 1 by lia.
  apply (h_spread _ _ _ _ run _ _ (pick x i)); cbn [reached]; try lia.
  apply (h_picked _ _ _ _ run); lia.
Qed.

Lemma informed_nodes_pick t : 0 <= t < H -> informed_count knows t <= made (t + 1).
Proof.
  intros Round. pose proof valid. pose proof (h_blocks _ _ _ _ run t 1) as Block.
  rewrite Z.mul_0_r, Z.add_0_r in Block. lia.
Qed.

(* Each round adds a pair for each informed node, and so about as many as there were. *)
Lemma made_pairs_double t : Z.of_nat t <= H -> 2 ^ Z.of_nat t - loss x t <= count (filter is_made (pairs_to t)).
Proof.
  induction t as [|t IH]; intros Round; cbn [pairs_to loss].
  - pose proof (made_pairs_in 0). pose proof (h_made _ _ _ _ run 0). lia.
  - rewrite filter_app, count_app, pow2_succ. replace (Z.of_nat (S t)) with (Z.of_nat t + 1) by lia.
    pose proof (made_pairs_inform t) as Informed.
    pose proof (informed_nodes_pick (Z.of_nat t)) as Picked.
    pose proof (made_pairs_in (Z.of_nat t + 1)) as Added.
    lia.
Qed.

Lemma informed_nodes_double t : Z.of_nat t <= H -> 2 ^ Z.of_nat t - loss x (S t) <= informed_count knows (Z.of_nat t).
Proof.
  intros Round. cbn [loss].
  pose proof (made_pairs_double t Round). pose proof (made_pairs_inform t Round). pose proof (loss_nonneg x t).
  lia.
Qed.

End Run.

(** * All sequences *)

(* While 2^t <= n, each i is a pick of the sequence, and no offset goes round the ring. *)
Lemma reached_collide t a b : 2 ^ Z.of_nat t <= n -> In a (pairs_to t) -> In b (pairs_to t) -> a <> b ->
  (expect (fun x => indicator (collide (reached x t a) (reached x t b))) <= of_n 1)%Q.
Proof.
  destruct a as [i s], b as [j r]. intros Early A%in_pairs_to B%in_pairs_to Distinct.
  assert (n <= n * R) by (pose proof valid; apply Z.le_mul_diag_r; lia).
  assert (Z.of_nat t < 2 ^ Z.of_nat t) by (apply Z.pow_gt_lin_r; lia).
  assert (2 ^ s <= 2 ^ Z.of_nat t) by (apply Z.pow_le_mono_r; lia).
  assert (2 ^ r <= 2 ^ Z.of_nat t) by (apply Z.pow_le_mono_r; lia).
  apply picks_collide; try lia.
  intros [= Picks Offsets]. apply Distinct. f_equal; lia.
Qed.

Lemma expect_round_collisions t : 2 ^ Z.of_nat t <= n ->
  (2 * expect (fun x => inject_Z (collisions (reached x t) (pairs_to t))) <= of_n (4 * (2 ^ Z.of_nat t) ^ 2))%Q.
Proof.
  intros Early. pose proof n_pos. eapply Qle_trans.
  - apply (expect_collisions (fun x => reached x t) (of_n 1)); auto using pairs_to_NoDup, reached_collide.
    apply of_n_range. lia.
  - eapply Qle_trans; [|apply (of_n_le (count (pairs_to t) * count (pairs_to t))); rewrite count_pairs_to; lia].
    unfold of_n, Qdiv. rewrite inject_Z_mult. change (inject_Z 1) with 1%Q. lra.
Qed.

Lemma expect_loss t : 2 ^ Z.of_nat t <= n -> (expect (fun x => inject_Z (loss x t)) <= of_n ((2 ^ Z.of_nat t) ^ 2))%Q.
Proof.
  induction t as [|t IH]; intros Early; cbn [loss].
  - rewrite expect_const. now apply of_n_range.
  - rewrite pow2_succ in *. assert (Earlier : 2 ^ Z.of_nat t <= n) by lia.
    specialize (IH Earlier). pose proof (expect_round_collisions t Earlier) as Round.
    rewrite (expect_eq _ (fun x => 2 * inject_Z (loss x t) + inject_Z (collisions (reached x t) (pairs_to t)))%Q)
      by (intros x _; now rewrite inject_Z_plus, inject_Z_mult).
    rewrite expect_add, expect_scale.
    replace ((2 * 2 ^ Z.of_nat t) ^ 2) with (4 * (2 ^ Z.of_nat t) ^ 2) by ring.
    unfold of_n, Qdiv in *. rewrite inject_Z_mult in *. change (inject_Z 4) with 4%Q in *. lra.
Qed.

(* If fewer than half of 2^t nodes are informed, the loss is more than the other half. *)
Lemma doubling_fails t : 1 <= t ->
  share_at_most (fun x => exists H knows made, history x H knows made /\ t <= H /\ informed_count knows t < 2 ^ (t - 1))
    (of_n (2 ^ (t + 3))).
Proof.
  intros Round. destruct (Z_le_gt_dec n (2 ^ (t + 3))) as [Late|Early].
  { apply (markov _ (fun _ => 1%Q)); [easy..|]. rewrite expect_const, <- of_n_all. now apply of_n_le. }
  set (half := 2 ^ (t - 1)). set (k := Z.to_nat t).
  assert (Whole : 2 ^ Z.of_nat k = 2 * half) by (unfold half; rewrite <- Z.pow_succ_r by lia; f_equal; lia).
  assert (Bound : 2 ^ (t + 3) = 16 * half) by (unfold half; rewrite <- (Z.pow_add_r 2 4) by lia; f_equal; lia).
  assert (Positive : (0 < inject_Z half)%Q) by (rewrite <- (Zlt_Qlt 0); lia).
  apply (markov _ (fun x => inject_Z (loss x (S k)) / inject_Z half)%Q).
  - intros x _. apply Qle_shift_div_l; [easy|]. rewrite Qmult_0_l, <- (Zle_Qle 0). apply loss_nonneg.
  - intros x _ (H & knows & made & Run & Within & Few).
    apply Qle_shift_div_l; [easy|]. rewrite Qmult_1_l, <- Zle_Qle.
    pose proof (informed_nodes_double _ _ _ _ Run k) as Many.
    rewrite Whole in Many. replace (Z.of_nat k) with t in Many; lia.
  - rewrite (expect_eq _ (fun x => / inject_Z half * inject_Z (loss x (S k)))%Q) by (intros; apply Qmult_comm).
    rewrite expect_scale, Qmult_comm.
    apply Qle_shift_div_r; [easy|]. eapply Qle_trans; [apply expect_loss; rewrite pow2_succ; lia|].
    replace ((2 ^ Z.of_nat (S k)) ^ 2) with (2 ^ (t + 3) * half) by (rewrite pow2_succ, Whole, Bound; ring).
    unfold of_n, Qdiv. rewrite inject_Z_mult. lra.
Qed.

End Doubling.
