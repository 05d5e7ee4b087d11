(* Labels modulo n, and how to find the gap round an uninformed node. *)
From Coq Require Export Lia.
From Rumor Require Export Statements.

Section Ring.
Context {p : params}.

Lemma n_pos : 0 < n.
Proof. pose proof valid. lia. Qed.

Lemma one_or_two_ways : ways = 1 \/ ways = 2.
Proof. unfold ways. destruct protocol; auto. Qed.

Lemma mod_range u : 0 <= u mod n < n.
Proof. apply Z.mod_pos_bound, n_pos. Qed.

Lemma in_nodes v : In v nodes <-> 0 <= v < n.
Proof.
  unfold nodes. rewrite in_map_iff. split.
  - intros (k & <- & H%in_seq). lia.
  - exists (Z.to_nat v). rewrite in_seq. lia.
Qed.

Lemma same_shift a b c d : same a b -> c - d = a - b \/ c - d = b - a -> same c d.
Proof.
  unfold same. intros H [E|E].
  - replace c with (a + (d - b)) by lia. rewrite Z.add_mod, H, <- Z.add_mod by (pose proof n_pos; lia). f_equal. lia.
  - replace c with (b + (d - a)) by lia. rewrite Z.add_mod, <- H, <- Z.add_mod by (pose proof n_pos; lia). f_equal. lia.
Qed.

Lemma same_lap u : same (u + n) u.
Proof. unfold same. rewrite <- (Z.mod_add u 1 n) by (pose proof n_pos; lia). f_equal. lia. Qed.

Lemma same_apart u v : same u v -> u < v -> u + n <= v.
Proof.
  intros H L. assert (E : same (v - u) 0) by (apply (same_shift _ _ _ _ H); lia).
  destruct (Z_lt_le_dec (v - u) n); [|lia]. unfold same in E. rewrite Zmod_0_l, Z.mod_small in E; lia.
Qed.

(* Every node has one label in each lap of the ring. *)
Lemma label_from a u : exists x, a <= x < a + n /\ same x u.
Proof.
  exists (a + (u - a) mod n). split. { pose proof (mod_range (u - a)). lia. }
  unfold same. rewrite Zplus_mod_idemp_r. f_equal. lia.
Qed.

Lemma informer_same s u v : same u v -> informer s u = informer s v.
Proof. unfold informer. now intros ->. Qed.

Lemma informed_same s u v : informed s u -> same u v -> informed s v.
Proof. unfold informed. now intros H <-%(informer_same s). Qed.

Lemma informed_by s u v : informer s u = Some v -> informed s u.
Proof. unfold informed. congruence. Qed.

Lemma informed_dec s u : informed s u \/ ~ informed s u.
Proof. unfold informed. destruct (informer s u); [left|right]; congruence. Qed.

Lemma first_from (P : Z -> Prop) a z : (forall x, P x \/ ~ P x) -> a <= z -> P z ->
  exists y, a <= y <= z /\ P y /\ forall x, a <= x < y -> ~ P x.
Proof.
  intros dec L Pz. remember (Z.to_nat (z - a)) as k eqn:E. revert a L E. induction k; intros a L E.
  - exists z. repeat split; auto; lia.
  - destruct (dec a). { exists a. repeat split; auto; lia. }
    destruct (IHk (a + 1)) as (y & ? & ? & N); try lia. exists y. repeat split; auto; try lia.
    intros x ?. destruct (Z.eq_dec x a); [now subst|apply N; lia].
Qed.

Lemma next_informed s u z : ~ informed s u -> u <= z -> informed s z ->
  exists y, u < y <= z /\ informed s y /\ forall x, u <= x < y -> ~ informed s x.
Proof.
  intros U L I. destruct (first_from (informed s) u z (informed_dec s) L I) as (y & ? & ? & ?).
  exists y. assert (y <> u) by now intros ->. repeat split; auto; lia.
Qed.

Lemma gap_around s u : informed s 0 -> ~ informed s u -> exists a l, gap s a l /\ a <= u < a + l.
Proof.
  intros I U. destruct (label_from u 0) as (z & ? & Z).
  assert (Iz : informed s z) by (apply (informed_same _ _ _ I); now symmetry).
  destruct (next_informed s u z) as (y & ? & ? & Right); auto; try lia.
  destruct (first_from (fun d => informed s (u - d)) 0 (u - z + n)) as (d & ? & Id & Left); auto using informed_dec; try lia.
  { apply (informed_same _ _ _ Iz), (same_shift _ _ _ _ (same_lap 0)). lia. }
  assert (d <> 0) by (intros ->; now rewrite Z.sub_0_r in Id).
  exists (u - d + 1), (y - (u - d + 1)). repeat split; try lia.
  - now rewrite Z.add_simpl_r.
  - now rewrite Zplus_minus.
  - intros x ?. destruct (Z_lt_le_dec x u); [|apply Right; lia]. replace x with (u - (u - x)) by lia. apply Left. lia.
Qed.

Lemma gap_after s a l : informed s 0 -> gap s a l ->
  exists a' l', gap s a' l' /\ a + l < a' /\ forall u, a + l <= u < a' -> informed s u.
Proof.
  intros I (L & _ & Iy & U). destruct (label_from (a + l) a) as (z & ? & Z).
  destruct (first_from (fun x => ~ informed s x) (a + l) z) as (b & ? & Ub & Between); try lia.
  { intros x. destruct (informed_dec s x); tauto. }
  { intros Iz. apply (U a); [lia|]. now apply (informed_same _ _ _ Iz). }
  destruct (gap_around s b I Ub) as (a' & l' & G & ?). exists a', l'. split; [easy|]. destruct G as (_ & _ & _ & U').
  split. { destruct (Z_lt_le_dec (a + l) a'); [easy|]. destruct (U' (a + l)); [lia|easy]. }
  intros u ?. destruct (informed_dec s u); [easy|]. destruct (Between u); [lia|easy].
Qed.

End Ring.

(* Proves [same c d] if both are equal, or differ as the two sides of some hypothesis do. *)
Ltac same := solve [ unfold same; f_equal; lia
                   | match goal with H : same _ _ |- _ => apply (same_shift _ _ _ _ H); lia end ].

(* Proves [informed s u] from H, which says that of the same node under another label. *)
Ltac relabel H := apply (informed_same _ _ _ H); same.
