(* The paper's lemmas, from the two deadlines. *)
From Rumor Require Export Deadlines.

Lemma half_up_spec x : x <= 2 * half_up x <= x + 1.
Proof. unfold half_up. Z.div_mod_to_equations. lia. Qed.

Lemma earlier {p : params} s u a b k : within s u a -> within s u b -> a + b <= 2 * k + 1 -> within s u k.
Proof. intros A B ?. destruct (Z.le_gt_cases a b); [apply (within_later _ _ _ _ A)|apply (within_later _ _ _ _ B)]; lia. Qed.

Lemma within_same {p : params} s u x k : same x u -> within s x k -> within s u k.
Proof. intros S W s' L E T. apply (informed_same _ x); auto. Qed.

Theorem Observation2_proof : Observation2.
Proof. intros p s u k E [K I]. apply (within_later _ _ (u - (u - k))); [apply from_left|]; auto; lia. Qed.

Theorem Deadline_proof : Deadline.
Proof.
  intros p Turns Rule s u k E (y & i & a & j & l & Y & U & [[(w & I & F) ->]|((w & I & F) & ? & Il & ->)]);
    destruct (from_right s u y w Turns Rule E Y U I) as [[(? & ? & G) W]|(? & ? & t & m & G & _ & S & _ & W)];
    congruence || auto.
  replace t with j in S by congruence. eapply within_later; [apply (W (y + m + l)); [lia|relabel Il]|lia].
Qed.

Theorem Lemma3_proof : Lemma3.
Proof.
  intros p Turns Rule s u k E (K & i & j & (v & I & B) & _).
  destruct (informed_dec s u) as [|U]; [apply within_now; [apply E|easy]|].
  destruct (next_informed s u (u + k) U ltac:(lia) (informed_by _ _ _ I)) as (y & Y & Iy & Gap).
  destruct (informer s y) as [w|] eqn:Iw; [|easy].
  destruct (from_right s u y w Turns Rule E (proj1 Y) Gap Iw) as [[_ W]|(? & ? & ? & m & F & ? & _ & T & W)].
  - apply (within_later _ _ _ _ W). lia.
  - destruct (Z.lt_ge_cases (u + k) (y + m)); [rewrite T in I by lia; congruence|].
    eapply within_later; [apply (W (u + k)); eauto using informed_by|lia].
Qed.

Theorem Corollary4_proof : Corollary4.
Proof.
  intros p Turns Rule s u k E (a & l & i & anchor & j & (? & Ia & _ & U) & ? & -> & S & B).
  pose proof (half_up_spec l). pose proof (from_left s (a - 1) u E Ia ltac:(lia)) as Left. destruct B as [B|(w & _ & F)].
  - apply (earlier s u _ (a + l - u) _ Left); [|lia]. apply (Lemma3_proof p Turns Rule s u _ E).
    split; [lia|]. rewrite Zplus_minus. eauto.
  - (* A forward caller comes from an informed node, so the gap has one node. *)
    pose proof (trail s (proj1 E) w) as T. rewrite F in T. apply before_target, informed_by in T.
    destruct (Z.eq_dec l 1); [apply (within_later _ _ _ _ Left); lia|]. destruct (U (a + l - 2)); [lia|relabel T].
Qed.

Theorem Corollary5_proof : Corollary5.
Proof.
  intros p Turns Rule s u0 k E (a & l & (? & Ia & Iy & U) & Sole & Differ & ->).
  destruct (label_from a u0) as (u & ? & S). apply (within_same _ _ _ _ S). clear S.
  destruct (Z.lt_ge_cases u (a + l)); [|apply within_now; [apply E|apply Sole; lia]].
  pose proof (half_up_spec (l - 1)). pose proof (from_left s (a - 1) u E Ia ltac:(lia)) as Left.
  destruct (informer s (a + l)) as [w|] eqn:Iw; [|easy].
  destruct (from_right s u (a + l) w Turns Rule E) as [[_ W]|(? & ? & ? & m & _ & ? & _ & T & W)];
    [easy|intros; apply U; lia|easy|apply (earlier _ _ _ _ _ Left W); lia|].
  (* The forward caller has not come round to the gap, or it would have informed both neighbours. *)
  pose proof (same_lap a) as Lap. destruct (Z.lt_ge_cases (a + l + m) (a + n)).
  - eapply (earlier _ _ _ _ _ Left); [apply (W (a + l + m)); [|apply Sole]|]; lia.
  - destruct (Z.lt_ge_cases l n); [|destruct (U (a + n - 1)); [lia|relabel Ia]].
    destruct Differ. rewrite <- (T (a + n - 1)) by lia. apply informer_same. same.
Qed.

Theorem Lemma7_proof : Lemma7.
Proof.
  intros p Turns Rule s u k E (l1 & l2 & _ & Max & ->).
  destruct (informed_dec s u) as [|Uu]; [apply within_now; [apply E|easy]|].
  pose proof (informed_by _ _ _ (origin s (proj1 E))) as I0.
  destruct (gap_around s u I0 Uu) as (a & l & G & ?), (gap_after s a l I0 G) as (a' & l' & G' & ? & Between).
  assert (l + l' <= l1 + l2) by (apply Max; now exists a, a').
  destruct G as (? & Ia & Iy & U), G' as (? & _ & Iy' & U').
  pose proof (half_up_spec (l1 + l2 + 1)). pose proof (from_left s (a - 1) u E Ia ltac:(lia)) as Left.
  destruct (informer s (a + l)) as [w|] eqn:Iw; [|easy].
  destruct (from_right s u (a + l) w Turns Rule E) as [[_ W]|(? & ? & ? & m & _ & ? & _ & T & W)];
    [easy|intros; apply U; lia|easy|apply (earlier _ _ _ _ _ Left W); lia|].
  (* The forward caller's target lies before the next gap, or is its first node. *)
  destruct (Z.lt_trichotomy (a + l + m) a') as [|[|]].
  - eapply (earlier _ _ _ _ _ Left); [apply (W (a + l + m)); [|apply Between]|]; lia.
  - eapply (earlier _ _ _ _ _ Left); [apply (W (a' + l')); [|easy]|]; lia.
  - destruct (U' a'); [lia|]. apply (informed_by _ _ w), T. lia.
Qed.

Theorem Lemma6_proof : Lemma6.
Proof.
  intros p s Turns L (a & l & (? & Ia & _ & U) & Shared). destruct (informer s (a - 1)) as [w|] eqn:Iw; [|easy].
  destruct (walker s L _ _ Iw) as (i & b & j & F & S); [apply U; lia|].
  pose proof (claimant s Turns L _ _ (eq_sym Shared) (U (a + l - 1) ltac:(lia))) as K. pose proof (trail s L w) as T.
  rewrite F in K, T. cbn in K. destruct T as [? T].
  (* The trail of w runs from the gap's right neighbour all the way round to its left one. *)
  assert (a + n <= a + l + (j - b)).
  { apply same_apart; [|lia]. transitivity (j mod n); [change (same a j)|change (same j (a + l + (j - b)))]; same. }
  assert (All : forall u, informed s u -> informer s u = Some w).
  { intros u I. destruct (label_from a u) as (x & ? & X). destruct (Z.lt_ge_cases x (a + l)); [destruct (U x); [lia|relabel I]|].
    rewrite <- (informer_same s _ _ X), <- (T (x - (a + l) + b)) by lia. apply informer_same. same. }
  intros u ->%All. rewrite <- (origin s L). symmetry. eapply All, informed_by, origin, L.
Qed.
