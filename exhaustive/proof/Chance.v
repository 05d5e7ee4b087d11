(* Means over the sequences of picks: linearity, independence, and Markov's inequality. *)
From Coq Require Import Permutation FinFun.
From Rumor Require Export Fractions.

(* Pick i of a run that follows x. *)
Definition pick (x : list Z) (i : Z) : Z := nth (Z.to_nat i) (0 :: x) 0.

(* f reads only the picks i for which [read i] is true. *)
Definition reads (read : Z -> bool) (f : list Z -> Q) :=
  forall x y, (forall i, 0 <= i -> read i = true -> pick x i = pick y i) -> (f x == f y)%Q.

Section Chance.
Context {p : params}.
Local Open Scope Q_scope.

(* The mean over one uniform node, over k of them, and over a whole sequence. *)
Definition average (g : Z -> Q) : Q := qsum g nodes / inject_Z n.
Fixpoint mean (k : nat) (f : list Z -> Q) : Q :=
  match k with O => f [] | S k => average (fun v => mean k (fun x => f (v :: x))) end.
Definition expect (f : list Z -> Q) : Q := mean (Z.to_nat (n * R - 1)) f.

(* Node v is one of the l from a on. *)
Definition in_arc (a l v : Z) : bool := ((v - a) mod n <? l)%Z.

(** * One uniform node *)

Lemma average_le f g : (forall v, (0 <= v < n)%Z -> f v <= g v) -> average f <= average g.
Proof.
  intros Le. apply Qmult_le_compat_r; [|apply Qlt_le_weak, Qinv_lt_0_compat, n_pos_Q].
  apply qsum_le. intros v V%in_nodes. auto.
Qed.

Lemma average_eq f g : (forall v, (0 <= v < n)%Z -> f v == g v) -> average f == average g.
Proof. intros Eq. apply Qle_antisym; apply average_le; intros v ->%Eq; lra. Qed.

Lemma average_const c : average (fun _ => c) == c.
Proof. pose proof n_pos_Q. unfold average. rewrite qsum_const, count_nodes. field. lra. Qed.

Lemma average_add f g : average (fun v => f v + g v) == average f + average g.
Proof. unfold average, Qdiv. rewrite qsum_add. ring. Qed.

Lemma average_scale c f : average (fun v => c * f v) == c * average f.
Proof. unfold average, Qdiv. rewrite qsum_scale. ring. Qed.

Lemma in_arc_spec a l v : in_arc a l v = true <-> exists y, same v y /\ (a <= y < a + l)%Z.
Proof.
  unfold in_arc. rewrite Z.ltb_lt. pose proof (mod_range (v - a)) as Offset. split.
  - exists (a + (v - a) mod n)%Z. split; [|lia]. unfold same. rewrite Zplus_mod_idemp_r. f_equal. lia.
  - intros (y & Same & Within). assert (Shifted : same (v - a) (y - a)) by same. rewrite Shifted.
    pose proof (Z.mod_le (y - a) n). lia.
Qed.

(* The nodes in an arc are its labels modulo n, each once. *)
Lemma count_arc a l : (0 <= l <= n)%Z -> count (filter (in_arc a l) nodes) = l.
Proof.
  intros Length. set (labels := range a (a + l - 1)).
  assert (Listed : Permutation (filter (in_arc a l) nodes) (map (fun y => y mod n)%Z labels)).
  { apply NoDup_Permutation.
    - apply NoDup_filter, Injective_map_NoDup; [exact Nat2Z.inj|apply seq_NoDup].
    - apply NoDup_map_on; [apply range_NoDup|]. intros y z Y%in_range Z%in_range Same.
      pose proof (same_apart y z Same). pose proof (same_apart z y (eq_sym Same)). lia.
    - intros v. rewrite filter_In, in_nodes, in_arc_spec, in_map_iff. split.
      + intros (V & y & Same & Y). exists y. split; [now rewrite <- Same, Z.mod_small|apply in_range; lia].
      + intros (y & <- & Y%in_range). split; [apply mod_range|]. exists y. split; [apply Zmod_mod|lia]. }
  unfold count. rewrite (Permutation_length Listed), map_length. fold (count labels).
  unfold labels. rewrite count_range. lia.
Qed.

Lemma average_arc a l : (0 <= l <= n)%Z -> average (fun v => indicator (in_arc a l v)) == of_n l.
Proof. intros Length. unfold average. now rewrite qsum_indicator, count_arc. Qed.

(** * Several nodes *)

Definition drawn (k : nat) (x : list Z) := length x = k /\ Forall (fun v => 0 <= v < n)%Z x.

Lemma drawn_sequence x : drawn (Z.to_nat (n * R - 1)) x <-> sequence x.
Proof.
  pose proof valid. assert (1 <= n * R)%Z by nia.
  unfold drawn, sequence, count. split; intros [Length Nodes]; (split; [lia|easy]).
Qed.

Lemma drawn_cons k v x : (0 <= v < n)%Z -> drawn k x -> drawn (S k) (v :: x).
Proof. intros V [<- Nodes]. split; [easy|now constructor]. Qed.

Lemma mean_le k f g : (forall x, drawn k x -> f x <= g x) -> mean k f <= mean k g.
Proof.
  revert f g. induction k as [|k IH]; intros f g Le; cbn.
  - now apply Le.
  - apply average_le. auto using drawn_cons.
Qed.

Lemma mean_eq k f g : (forall x, f x == g x) -> mean k f == mean k g.
Proof. intros Eq. apply Qle_antisym; apply mean_le; intros x _; rewrite Eq; lra. Qed.

Lemma mean_const k c : mean k (fun _ => c) == c.
Proof. induction k as [|k IH]; [reflexivity|]. cbn. now rewrite average_const. Qed.

Lemma mean_add k f g : mean k (fun x => f x + g x) == mean k f + mean k g.
Proof.
  revert f g. induction k as [|k IH]; intros f g; [reflexivity|]. cbn.
  rewrite <- average_add. apply average_eq. intros v _. apply IH.
Qed.

Lemma mean_scale k c f : mean k (fun x => c * f x) == c * mean k f.
Proof.
  revert f. induction k as [|k IH]; intros f; [reflexivity|]. cbn.
  rewrite <- average_scale. apply average_eq. intros v _. apply IH.
Qed.

Lemma mean_nth k g i : (i < k)%nat -> mean k (fun x => g (nth i x 0%Z)) == average g.
Proof.
  revert i. induction k as [|k IH]; intros [|i] Below; try lia; cbn [mean nth].
  - apply average_eq. intros v _. apply mean_const.
  - rewrite average_const. apply IH. lia.
Qed.

(* f gives the same on lists that agree in the places that it reads. *)
Definition reads_places (read : nat -> bool) (f : list Z -> Q) :=
  forall x y, (forall i, read i = true -> nth i x 0%Z = nth i y 0%Z) -> f x == f y.

Lemma reads_tail read f v : reads_places read f -> reads_places (fun i => read (S i)) (fun x => f (v :: x)).
Proof. intros Reads x y Agree. apply Reads. intros [|i]; cbn; auto. Qed.

Lemma ignores_head k read f v : reads_places read f -> read O = false ->
  mean k (fun x => f (v :: x)) == mean (S k) f.
Proof.
  intros Reads Unread. rewrite <- (average_const (mean k _)). apply average_eq. intros w _.
  apply mean_eq. intros x. apply Reads. intros [|i]; [congruence|easy].
Qed.

(* The first node matters to only one of the two, so the other is a constant factor of the average over it. *)
Lemma mean_independent k read f g : reads_places read f -> reads_places (fun i => negb (read i)) g ->
  mean k (fun x => f x * g x) == mean k f * mean k g.
Proof.
  revert read f g. induction k as [|k IH]; intros read f g F G; [reflexivity|].
  transitivity (average (fun v => mean k (fun x => f (v :: x)) * mean k (fun x => g (v :: x)))).
  { apply average_eq. intros v _. exact (IH _ _ _ (reads_tail _ _ v F) (reads_tail _ _ v G)). }
  destruct (read O) eqn:First.
  - rewrite Qmult_comm. cbn [mean]. rewrite <- average_scale. apply average_eq. intros v _.
    rewrite (ignores_head k _ g v G) by now rewrite First. apply Qmult_comm.
  - cbn [mean]. rewrite <- average_scale. apply average_eq. intros v _. now rewrite (ignores_head k _ f v F First).
Qed.

Fixpoint all_drawn (k : nat) : list (list Z) :=
  match k with O => [[]] | S k => flat_map (fun v => map (cons v) (all_drawn k)) nodes end.

Lemma in_all_drawn k x : In x (all_drawn k) <-> drawn k x.
Proof.
  revert x. induction k as [|k IH]; intros x; cbn.
  - split; [now intros [<-|[]]|]. intros [->%length_zero_iff_nil _]. now left.
  - rewrite in_flat_map. split.
    + intros (v & V%in_nodes & (rest & <- & Rest%IH)%in_map_iff). now apply drawn_cons.
    + intros [Length Nodes]. destruct Nodes as [|v rest V%in_nodes Rest]; [easy|].
      exists v. split; [easy|]. apply in_map, IH. split; [now injection Length|easy].
Qed.

Lemma mean_as_sum k f : mean k f * inject_Z (n ^ Z.of_nat k) == qsum f (all_drawn k).
Proof.
  revert f. induction k as [|k IH]; intros f; [cbn; ring|].
  rewrite Nat2Z.inj_succ, Z.pow_succ_r, inject_Z_mult by lia. cbn [mean all_drawn]. rewrite qsum_flat_map.
  transitivity (qsum (fun v => inject_Z (n ^ Z.of_nat k) * mean k (fun x => f (v :: x))) nodes).
  - pose proof n_pos_Q. unfold average. rewrite qsum_scale. field. lra.
  - apply qsum_eq. intros v _. now rewrite qsum_map, Qmult_comm, IH.
Qed.

(* Markov's inequality, with the lists on which f is at least 1 written out. *)
Lemma list_large k f : (forall x, drawn k x -> 0 <= f x) -> exists listed,
  (forall x, drawn k x -> 1 <= f x -> In x listed) /\ inject_Z (count listed) <= mean k f * inject_Z (n ^ Z.of_nat k).
Proof.
  intros Nonneg. exists (filter (fun x => Qle_bool 1 (f x)) (all_drawn k)). split.
  - intros x X Large. apply filter_In. now rewrite Qle_bool_iff, in_all_drawn.
  - rewrite <- qsum_indicator, mean_as_sum. apply qsum_le. intros x X%in_all_drawn.
    destruct (Qle_bool 1 (f x)) eqn:Large; [now apply Qle_bool_iff|now apply Nonneg].
Qed.

(** * A whole sequence *)

Lemma expect_le f g : (forall x, sequence x -> f x <= g x) -> expect f <= expect g.
Proof. intros Le. apply mean_le. intros x X%drawn_sequence. auto. Qed.

Lemma expect_eq f g : (forall x, sequence x -> f x == g x) -> expect f == expect g.
Proof. intros Eq. apply Qle_antisym; apply expect_le; intros x ->%Eq; lra. Qed.

Lemma expect_const c : expect (fun _ => c) == c.
Proof. apply mean_const. Qed.

Lemma expect_add f g : expect (fun x => f x + g x) == expect f + expect g.
Proof. apply mean_add. Qed.

Lemma expect_scale c f : expect (fun x => c * f x) == c * expect f.
Proof. apply mean_scale. Qed.

Lemma expect_sum {A} (f : A -> list Z -> Q) l :
  expect (fun x => qsum (fun a => f a x) l) == qsum (fun a => expect (f a)) l.
Proof.
  induction l as [|a l IH]; [apply (expect_const 0)|]. unfold qsum in *. cbn [fold_right]. now rewrite expect_add, IH.
Qed.

Lemma pick_nth x i : (1 <= i)%Z -> pick x i = nth (Z.to_nat (i - 1)) x 0%Z.
Proof. intros Later. unfold pick. now replace (Z.to_nat i) with (S (Z.to_nat (i - 1))) by lia. Qed.

Lemma expect_pick g i : (1 <= i < n * R)%Z -> expect (fun x => g (pick x i)) == average g.
Proof.
  intros I. rewrite <- (mean_nth (Z.to_nat (n * R - 1)) g (Z.to_nat (i - 1))) by lia.
  apply mean_eq. intros x. now rewrite pick_nth.
Qed.

Lemma reads_as_places read f : reads read f -> reads_places (fun k => read (Z.of_nat k + 1)%Z) f.
Proof.
  intros Reads x y Agree. apply Reads. intros i I Read. destruct (Z.eq_dec i 0) as [->|]; [easy|].
  rewrite !pick_nth by lia. apply Agree. now replace (Z.of_nat _ + 1)%Z with i by lia.
Qed.

Lemma expect_independent read f g : reads read f -> reads (fun i => negb (read i)) g ->
  expect (fun x => f x * g x) == expect f * expect g.
Proof. intros F%reads_as_places G%reads_as_places. exact (mean_independent _ _ _ _ F G). Qed.

(* The share of a product of conditions on single picks is the product of their shares. *)
Lemma expect_product g l : NoDup l -> (forall i, In i l -> 1 <= i < n * R)%Z ->
  expect (fun x => product (fun i => g i (pick x i)) l) == product (fun i => average (g i)) l.
Proof.
  induction 1 as [|i l New _ IH]; intros Picks; [apply (expect_const 1)|].
  rewrite product_cons, <- IH, <- (expect_pick (g i) i) by auto with datatypes.
  apply (expect_independent (Z.eqb i)); intros x y Agree.
  - rewrite (Agree i); [reflexivity| |apply Z.eqb_refl]. specialize (Picks i (in_eq _ _)). lia.
  - apply product_eq. intros j J. rewrite (Agree j); [reflexivity| |].
    + specialize (Picks j (in_cons _ _ _ J)). lia.
    + now destruct (Z.eqb_spec i j) as [->|].
Qed.

(** * Shares *)

Lemma sequences_nonneg : 0 <= inject_Z (n ^ (n * R - 1)).
Proof. change 0 with (inject_Z 0). rewrite <- Zle_Qle. apply Z.pow_nonneg, Z.lt_le_incl, n_pos. Qed.

Lemma markov (bad : list Z -> Prop) f q :
  (forall x, sequence x -> 0 <= f x) -> (forall x, sequence x -> bad x -> 1 <= f x) -> expect f <= q ->
  share_at_most bad q.
Proof.
  intros Nonneg Large Mean. destruct (list_large (Z.to_nat (n * R - 1)) f) as (listed & All & Few).
  { intros x X%drawn_sequence. auto. }
  exists listed. split.
  - intros x X Bad. apply All; [now apply drawn_sequence|auto].
  - pose proof valid. rewrite Z2Nat.id in Few by nia.
    apply (Qle_trans _ _ _ Few), Qmult_le_compat_r; [easy|apply sequences_nonneg].
Qed.

Lemma share_weaken (bad bad' : list Z -> Prop) q q' : share_at_most bad q ->
  (forall x, sequence x -> bad' x -> bad x) -> q <= q' -> share_at_most bad' q'.
Proof.
  intros (listed & All & Few) Implies Le. exists listed. split; [auto|].
  apply (Qle_trans _ _ _ Few), Qmult_le_compat_r; [easy|apply sequences_nonneg].
Qed.

Lemma share_union bad bad' q q' : share_at_most bad q -> share_at_most bad' q' ->
  share_at_most (fun x => bad x \/ bad' x) (q + q').
Proof.
  intros (listed & All & Few) (listed' & All' & Few'). exists (listed ++ listed'). split.
  - intros x X [Bad|Bad]; auto using in_or_app.
  - rewrite count_app, inject_Z_plus. lra.
Qed.

End Chance.
