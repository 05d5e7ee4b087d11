(* A list of labels names as many nodes as it is long, less at most the number of pairs that name the same node.
   If each label is a pick plus an offset, a pair collides with a chance of at most 1/n. *)
From Rumor Require Export Chance.

Section Collisions.
Context {p : params} {A : Type}.
Implicit Types (label : A -> Z) (l : list A).

Definition collide (u v : Z) : bool := in_arc u 1 v.

Fixpoint collisions label l : Z :=
  match l with
  | [] => 0
  | a :: rest => count (filter (fun b => collide (label a) (label b)) rest) + collisions label rest
  end.

Lemma collide_spec u v : collide u v = true <-> same u v.
Proof.
  unfold collide. rewrite in_arc_spec. split.
  - intros (y & Same & Y). same.
  - intros Same. exists u. split; [easy|lia].
Qed.

Lemma collide_shift u v u' v' : u' - v' = u - v \/ u' - v' = v - u -> collide u v = collide u' v'.
Proof. intros Difference. apply eq_true_iff_eq. rewrite !collide_spec. split; intros Same; same. Qed.

Lemma collide_mod u v : collide (u mod n) v = collide u v.
Proof. unfold collide, in_arc. now rewrite Zminus_mod_idemp_r. Qed.

Lemma collisions_nonneg label l : 0 <= collisions label l.
Proof. induction l; cbn [collisions]; unfold count; lia. Qed.

(** * Distinct nodes *)

(* The collisions of the whole list bound the repeats in any part of it. *)
Lemma few_repeats label keep l :
  count (filter keep l) <= count (nodup Z.eq_dec (map (fun a => label a mod n) (filter keep l))) + collisions label l.
Proof.
  induction l as [|a l IH]; [easy|]. cbn [filter collisions].
  set (partners := filter (fun b => collide (label a) (label b)) l).
  destruct (keep a); [|unfold count in *; lia].
  cbn [map nodup]. destruct (in_dec _ _ _) as [Repeated|New]; [|unfold count in *; cbn [length]; lia].
  apply in_map_iff in Repeated as (b & Same & [Listed _]%filter_In).
  assert (Partner : In b partners) by now apply filter_In; rewrite collide_spec.
  destruct partners; [easy|]. unfold count in *. cbn [length]. lia.
Qed.

(* If the labels that are kept all name marked nodes, there are that many marked nodes, less the collisions. *)
Lemma many_nodes (marked : Z -> bool) label keep l :
  (forall a, In a l -> keep a = true -> marked (label a mod n) = true) ->
  count (filter keep l) <= count (filter marked nodes) + collisions label l.
Proof.
  intros Marked. apply (Z.le_trans _ _ _ (few_repeats label keep l)), Z.add_le_mono_r, inj_le.
  apply NoDup_incl_length; [apply NoDup_nodup|].
  intros v (a & <- & [Listed Kept]%filter_In)%nodup_In%in_map_iff.
  apply filter_In. split; [apply in_nodes, mod_range|auto].
Qed.

(** * The mean number of collisions *)

Local Open Scope Q_scope.

Lemma one_node_collides u : qsum (fun v => indicator (collide u v)) nodes == 1.
Proof. pose proof n_pos. unfold collide. now rewrite qsum_indicator, count_arc by lia. Qed.

(* Whichever node v pick i is, the later pick j is independent of that, and has one way to collide with it. *)
Lemma later_pick_collides i j a b : (0 <= i < j)%Z -> (j < n * R)%Z ->
  expect (fun x => indicator (collide (pick x i + a) (pick x j + b))) <= of_n 1.
Proof.
  intros Order Last. pose proof n_pos.
  set (first v x := indicator (collide (pick x i) v)).
  set (second v x := indicator (collide v (pick x j + b - a))).
  assert (Independent : forall v, expect (fun x => first v x * second v x) == of_n 1 * expect (first v)).
  { intros v. rewrite (expect_independent (Z.eqb i)).
    - rewrite Qmult_comm, <- (average_arc (v + a - b) 1), <- (expect_pick _ j) by lia.
      apply Qmult_comp; [|easy]. apply expect_eq. intros x _.
      unfold second. now rewrite (collide_shift _ _ (v + a - b) (pick x j)) by lia.
    - intros x y Agree. unfold first. now rewrite (Agree i) by lia.
    - intros x y Agree. unfold second. now rewrite (Agree j) by lia. }
  apply Qle_trans with (expect (fun x => qsum (fun v => first v x * second v x) nodes)).
  - apply expect_le. intros x _. set (v := (pick x i mod n)%Z).
    assert (Picked : collide (pick x i) v = true) by (apply collide_spec; symmetry; apply Zmod_mod).
    eapply Qle_trans; [|apply (qsum_term _ _ v); [|apply in_nodes, mod_range]].
    + unfold first, second. rewrite Picked, Qmult_1_l. unfold v. rewrite collide_mod.
      rewrite (collide_shift _ _ (pick x i) (pick x j + b - a)) by lia. apply Qle_refl.
    + intros w _. apply Qmult_le_0_compat; apply indicator_range.
  - rewrite expect_sum, (qsum_eq _ _ _ (fun v _ => Independent v)), qsum_scale, <- expect_sum.
    rewrite (expect_eq _ (fun _ => 1)), expect_const; [lra|]. intros x _. apply one_node_collides.
Qed.

(* Two offsets from one pick never collide, if they are less than a lap apart. *)
Lemma picks_collide i j a b :
  (0 <= i < n * R)%Z -> (0 <= j < n * R)%Z -> (Z.abs (a - b) < n)%Z -> (i, a) <> (j, b) ->
  expect (fun x => indicator (collide (pick x i + a) (pick x j + b))) <= of_n 1.
Proof.
  intros I J Near Distinct. destruct (Z.lt_trichotomy i j) as [Less|[<-|More]].
  - apply later_pick_collides; lia.
  - rewrite <- (expect_const (of_n 1)). apply expect_le. intros x _.
    destruct (collide _ _) eqn:Collide; [|apply of_n_range; lia].
    apply collide_spec in Collide. assert (a <> b) by congruence.
    pose proof (same_apart _ _ Collide). pose proof (same_apart _ _ (eq_sym Collide)). lia.
  - eapply Qle_trans; [|apply (later_pick_collides j i b a); lia].
    apply expect_le. intros x _. rewrite (collide_shift _ _ (pick x j + b) (pick x i + a)) by lia. apply Qle_refl.
Qed.

(* A list of k has at most k^2/2 pairs. *)
Lemma expect_collisions (label : list Z -> A -> Z) q l : 0 <= q -> NoDup l ->
  (forall a b, In a l -> In b l -> a <> b -> expect (fun x => indicator (collide (label x a) (label x b))) <= q) ->
  2 * expect (fun x => inject_Z (collisions (label x) l)) <= inject_Z (count l) * inject_Z (count l) * q.
Proof.
  intros Nonneg. induction 1 as [|a l New _ IH]; intros Pairs; cbn [collisions].
  - rewrite expect_const. now rewrite Qmult_0_l.
  - set (partners x := qsum (fun b => indicator (collide (label x a) (label x b))) l).
    assert (First : expect partners <= inject_Z (count l) * q).
    { unfold partners. rewrite expect_sum, <- qsum_const. apply qsum_le.
      intros b B. apply Pairs; auto with datatypes. congruence. }
    specialize (IH (fun b c B C => Pairs b c (in_cons _ _ _ B) (in_cons _ _ _ C))).
    rewrite (expect_eq _ (fun x => partners x + inject_Z (collisions (label x) l))).
    + rewrite expect_add, count_cons, inject_Z_plus. change (inject_Z 1) with 1. lra.
    + intros x _. unfold partners. now rewrite inject_Z_plus, qsum_indicator.
Qed.

End Collisions.
