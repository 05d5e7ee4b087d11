(* The lower bound for each n. A run that is done by round t has a pick within reach of every node: the pick hits it.
   Take the far nodes m(2t+1), for m from 1 to n/(2t+1) - 1. Node 0's own pick hits none of them, and no pick hits two.
   So a hit on one far node only lowers the chance of the others, and the chance that all are hit is at most the
   product of their single chances. That is proved by induction on the picks. *)
From Coq Require Import Qpower.
From Rumor Require Export Earliest.

(** * Picks that each hit at most one target *)

Section Targets.
Context {p : params}.
Local Open Scope Q_scope.

(* Pick i hits target m if it is a node v with [hits i m v]. That has the same chance for every target. *)
Variables (target : Z -> Prop) (hits : Z -> Z -> Z -> bool) (chance : Z -> Q).
Hypothesis chance_range : forall i, 0 <= chance i <= 1.
Hypothesis hit_chance : forall i m, average (fun v => indicator (hits i m v)) == chance i.
Hypothesis hits_one : forall i m m' v, target m -> target m' -> hits i m v = true -> hits i m' v = true -> m = m'.

Definition left_by (i v : Z) (targets : list Z) := filter (fun m => negb (hits i m v)) targets.

(* The picks with the given numbers, whose nodes are x, leave none of the targets. *)
Fixpoint all_hit (numbers x targets : list Z) : bool :=
  match numbers, x with
  | i :: later, v :: rest => all_hit later rest (left_by i v targets)
  | _, _ => match targets with [] => true | _ => false end
  end.

Lemma all_hit_intro numbers x targets :
  (forall m, In m targets -> exists i v, In (i, v) (combine numbers x) /\ hits i m v = true) ->
  all_hit numbers x targets = true.
Proof.
  revert x targets. induction numbers as [|i later IH]; intros [|v rest] targets Hit.
  1-3: destruct targets as [|m]; [easy|]; now destruct (Hit m (in_eq _ _)) as (? & ? & [] & _).
  apply IH. intros m [(j & w & [[= <- <-]|Later] & Hits)%Hit Missed]%filter_In.
  - now rewrite Hits in Missed.
  - now exists j, w.
Qed.

(* A pick that hits one target leaves all the others. *)
Lemma others_are_left i m v others : target m -> Forall target others -> ~ In m others -> hits i m v = true ->
  left_by i v others = others.
Proof.
  intros Target Others New Hits. induction Others as [|m' others Target' _ IH]; [easy|].
  cbn. destruct (hits i m' v) eqn:Hits'.
  - destruct New. left. now apply (hits_one i m' m v).
  - cbn. f_equal. auto with datatypes.
Qed.

Lemma power_cons c (m : Z) l : c ^ count (m :: l) == c * c ^ count l.
Proof. now rewrite <- !product_const. Qed.

(* If the later picks hit a target with the chance c, then pick i raises that to c + (1 - c) * chance i. *)
Lemma one_more_pick i c targets : 0 <= c <= 1 -> NoDup targets -> Forall target targets ->
  average (fun v => c ^ count (left_by i v targets)) <= (c + (1 - c) * chance i) ^ count targets.
Proof.
  intros C. set (gain := (1 - c) * chance i).
  assert (Gain : 0 <= gain) by (apply Qmult_le_0_compat; [lra|apply chance_range]).
  induction 1 as [|m others New _ IH]; [intros _; cbn; now rewrite average_const|].
  intros [Target Others]%Forall_cons_iff. specialize (IH Others).
  assert (Split : forall v, c ^ count (left_by i v (m :: others)) ==
    c * c ^ count (left_by i v others) + (1 - c) * c ^ count others * indicator (hits i m v)).
  { intros v. unfold left_by at 1. cbn [filter]. fold (left_by i v others).
    destruct (hits i m v) eqn:Hits; cbn [negb indicator].
    - rewrite (others_are_left i m v) by easy. ring.
    - rewrite power_cons. ring. }
  assert (Raised : c ^ count others <= (c + gain) ^ count others).
  { rewrite <- !product_const. apply product_le. intros _ _. lra. }
  rewrite (average_eq _ _ (fun v _ => Split v)), average_add, !average_scale, hit_chance, power_cons.
  apply (Qmult_le_compat_r _ _ c) in IH; [|easy].
  apply (Qmult_le_compat_r _ _ gain) in Raised; [|easy].
  subst gain. lra.
Qed.

(* The chance that the picks all miss a given target. *)
Definition missed (numbers : list Z) := product (fun i => 1 - chance i) numbers.

Lemma missed_range numbers : 0 <= missed numbers <= 1.
Proof.
  unfold missed. induction numbers as [|i later IH]; [easy|].
  rewrite product_cons. pose proof (chance_range i). nra.
Qed.

(* All targets are hit with at most the chance that they would have if they were independent. *)
Lemma all_hit_chance numbers targets : NoDup targets -> Forall target targets ->
  mean (length numbers) (fun x => indicator (all_hit numbers x targets)) <= (1 - missed numbers) ^ count targets.
Proof.
  revert targets. induction numbers as [|i later IH]; intros targets Distinct Targets.
  - destruct targets; [easy|]. now apply Qpower_0_le.
  - assert (Recurrence : 1 - missed (i :: later) == 1 - missed later + (1 - (1 - missed later)) * chance i).
    { unfold missed. rewrite product_cons. ring. }
    pose proof (missed_range later) as Missed.
    rewrite Recurrence. eapply Qle_trans; [|apply one_more_pick; [lra|easy|easy]].
    apply average_le. intros v _. apply IH.
    + now apply NoDup_filter.
    + exact (incl_Forall (incl_filter _ _) Targets).
Qed.

End Targets.

(** * The far nodes *)

Section FarNodes.
Context {p : params}.
Variable t : Z.
Hypothesis t_nonneg : 0 <= t.

(* Far node m is the node m(2t+1). *)
Definition far_count := n / (2 * t + 1) - 1.
Definition far (m : Z) := 1 <= m <= far_count.
Definition hits_far (i m v : Z) := in_arc (m * (2 * t + 1) - (t - earliest i)) (span t i) v.

(* The far nodes are at least 2t+1 from node 0, either way round the ring. *)
Lemma far_fits m : far m -> 2 * t + 1 <= m * (2 * t + 1) <= n - (2 * t + 1).
Proof. unfold far, far_count. pose proof (Z.mul_div_le n (2 * t + 1)). nia. Qed.

Lemma earliest_not_negative i : 0 <= earliest i.
Proof.
  pose proof (Z.log2_nonneg n). pose proof (Z.log2_up_nonneg (i + 1)).
  unfold earliest, ways. destruct (i <? _), protocol; lia.
Qed.

Lemma span_limits i : 0 <= span t i <= Z.max 0 (2 * (t - earliest i) + 1).
Proof. unfold span, ways. destruct (Z.leb_spec (earliest i) t), protocol; lia. Qed.

Lemma hit_is_near i m v : hits_far i m v = true -> exists y, same v y /\ - t <= y - m * (2 * t + 1) <= t.
Proof.
  intros (y & Same & Within)%in_arc_spec. exists y. split; [easy|].
  pose proof (span_limits i). pose proof (earliest_not_negative i). lia.
Qed.

Lemma node_0_hits_none i m : far m -> hits_far i m 0 <> true.
Proof. intros Fits%far_fits (y & Same & Near)%hit_is_near. pose proof (same_apart 0 y Same). lia. Qed.

Lemma no_pick_hits_two i m m' v : far m -> far m' -> hits_far i m v = true -> hits_far i m' v = true -> m = m'.
Proof.
  intros Fits%far_fits Fits'%far_fits (y & Same & Near)%hit_is_near (y' & Same' & Near')%hit_is_near.
  assert (y = y') as <-.
  { pose proof (same_apart y y' (eq_trans (eq_sym Same) Same')).
    pose proof (same_apart y' y (eq_trans (eq_sym Same') Same)). lia. }
  clear - Near Near'. nia.
Qed.

Lemma numbered_pick x i : sequence x -> 1 <= i < n * R -> In (i, pick x i) (combine (range 1 (n * R - 1)) x).
Proof.
  intros [Length _]%drawn_sequence I. set (k := Z.to_nat (i - 1)).
  assert (Lengths : length (range 1 (n * R - 1)) = length x) by (rewrite range_length; lia).
  assert (Number : nth k (range 1 (n * R - 1)) 1 = i).
  { unfold range. rewrite (map_nth (fun k => 1 + Z.of_nat k) _ O), seq_nth; lia. }
  rewrite pick_nth by lia. fold k. rewrite <- Number, <- combine_nth by easy.
  apply nth_In. rewrite combine_length. lia.
Qed.

Lemma early_run_hits_all x T : sequence x -> broadcast_time x T -> T <= t ->
  all_hit hits_far (range 1 (n * R - 1)) x (range 1 far_count) = true.
Proof.
  intros X Time Early. apply all_hit_intro. intros m Far%in_range.
  destruct (within_reach x T t (m * (2 * t + 1)) Time Early) as (i & I & Hits).
  assert (i <> 0) by (intros ->; now apply (node_0_hits_none 0 m)).
  exists i, (pick x i). split; [apply numbered_pick; [easy|lia]|exact Hits].
Qed.

(* Without a far node the bound is 1. With one, every span fits on the ring. *)
Lemma all_far_hit_chance :
  (expect (fun x => indicator (all_hit hits_far (range 1 (n * R - 1)) x (range 1 far_count))) <= early_chance t)%Q.
Proof.
  unfold early_chance. fold far_count. destruct (Z_lt_le_dec far_count 1) as [NoFar|SomeFar].
  - rewrite Z.max_l by lia. cbn [Qpower]. rewrite <- (expect_const 1).
    apply expect_le. intros x _. apply indicator_range.
  - assert (Spans : forall i, 0 <= span t i <= n).
    { intros i. pose proof (span_limits i). pose proof (earliest_not_negative i).
      pose proof (far_fits 1 (conj (Z.le_refl 1) SomeFar)). lia. }
    replace (Z.max 0 far_count) with (count (range 1 far_count)) by (rewrite count_range; lia).
    unfold expect. replace (Z.to_nat (n * R - 1)) with (length (range 1 (n * R - 1))) by (rewrite range_length; lia).
    apply (all_hit_chance far hits_far (fun i => of_n (span t i))).
    + intros i. apply of_n_range, Spans.
    + intros i m. apply average_arc, Spans.
    + exact no_pick_hits_two.
    + apply range_NoDup.
    + apply Forall_forall. intros m. apply in_range.
Qed.

End FarNodes.

Theorem FiniteLower_proof : FiniteLower.
Proof.
  intros p t Nonneg. refine (markov _ _ _ _ _ (all_far_hit_chance t Nonneg)).
  - intros x _. apply indicator_range.
  - intros x X (T & Time & Early). now rewrite (early_run_hits_all t Nonneg x T).
Qed.
