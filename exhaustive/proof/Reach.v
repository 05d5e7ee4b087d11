(* Induction over a run together with its picks, and how far the rumor can be from them. *)
From Rumor Require Export Invariants.

Section Reach.
Context {p : params}.

Lemma pick_of_callee s v x : pick_of s (Call v x) = pick_of s (Call v (callee (routines s v) x)).
Proof. cbn. now destruct (routines s v). Qed.

Lemma picks_ind (P : list (Z * Z) -> state -> Prop) : P [(0, 0)] start ->
  (forall made s, leads start s -> P made s -> pending s = [] -> P made (begin_round s)) ->
  (forall made s v j s', leads start s -> P made s -> 0 <= v < n -> In v (pending s) -> called s v j s' ->
     P (made ++ pick_of s (Call v j)) s') ->
  forall moves s, play start moves = Some s -> P (picks moves) s.
Proof.
  intros P0 Begin Step moves s'. change (picks moves) with ([(0, 0)] ++ picks_from start moves).
  generalize (leads_refl start), P0. generalize [(0, 0)] as made. generalize start at 2 3 4 5 as s.
  induction moves as [|m ms IH]; cbn [play picks_from]; intros s made L Ps E; [rewrite app_nil_r; congruence|].
  destruct (step s m) as [s1|] eqn:M; [|easy]. rewrite app_assoc. apply IH; eauto using leads_trans, leads_step.
  destruct m as [|v x]; cbn in M.
  - destruct (pending s) eqn:?; [|easy]. injection M as <-. rewrite app_nil_r. auto.
  - destruct (existsb _ _) eqn:X; [|easy]. injection M as <-.
    apply existsb_exists in X as (? & A%allowed_pending & <-%Z.eqb_eq). pose proof (pending_ready s L v A) as Y.
    rewrite pick_of_callee. apply Step; try tauto. apply call_callee.
    destruct Y as [[_ [? ->]]|[_ ?]]; [easy|now destruct (routines s v)].
Qed.

Definition near (made : list (Z * Z)) (T u : Z) := picked_in made T (fun d => u - d) (fun d => u + (ways - 1) * d).

(* The reach grows by a node a round, in each direction that a trial walks. *)
Lemma near_later made T u T' u' : near made T u -> (1 - ways) * (T' - T) <= u' - u <= T' - T -> near made T' u'.
Proof.
  intros (d & x & y & I & ? & ? & ?) ?. exists (d + (T' - T)), x, y. replace (T' - _) with (T - d) by lia.
  repeat split; auto; turns; lia.
Qed.

Ltac later := match goal with N : near _ _ _ |- _ => apply (near_later _ _ _ _ _ N); turns; (lia || congruence) end.

Lemma near_same made T u u' : near made T u -> same u' u -> near made T u'.
Proof.
  intros (d & x & y & I & ? & S & ?) ?. exists d, x, (y + u' - u). repeat split; auto; try lia.
  apply (eq_trans S). change (same y (y + u' - u)). same.
Qed.

Lemma near_more made more T u : near made T u -> near (made ++ more) T u.
Proof. intros (d & x & y & ? & ?). exists d, x, y. auto using in_or_app. Qed.

Lemma near_pick made T u : near (made ++ [(T, u)]) T u.
Proof. exists 0, u, u. rewrite Z.sub_0_r. repeat split; auto using in_elt; lia. Qed.

(* In round t a caller's anchor is within reach, and its target will be in the round of its next call. *)
Definition on_course (made : list (Z * Z)) (t next : Z) (r : routine) :=
  match r with
  | Forward _ a j => near made t a /\ near made next j
  | Backward _ j => protocol = Reversing /\ near made next j
  | _ => True
  end.

Lemma reach moves s : play start moves = Some s ->
  (forall u, informed s u -> near (picks moves) (round s) u) /\
  forall v, on_course (picks moves) (round s) (next_round s v) (routines s v).
Proof.
  revert moves s.
  apply (picks_ind (fun made s => (forall u, informed s u -> near made (round s) u) /\
                                  forall v, on_course made (round s) (next_round s v) (routines s v))).
  - pose proof (near_pick [] 0 0) as N. split.
    + intros u I. destruct (start_informer u) as [[? _]|[_ ?]]; [|easy]. now apply (near_same _ _ _ _ N).
    + intros v. cbn. unfold set. destruct (v =? 0); [|easy]. split; [easy|]. apply (near_later _ _ _ _ _ N). now turns.
  - intros made s _ [Informed Course] E. split.
    + intros u I. apply (near_later _ _ _ _ _ (Informed u I)). cbn [round begin_round]. turns; lia.
    + intros v. specialize (Course v).
      pose proof (next_round_begin s v).
      cbn [round routines begin_round].
      destruct (routines s v) as [|? []| | |]; cbn [on_course sit_out] in *; intuition (try later).
  - intros made s v j s' _ [Informed Course] _ A C. destruct (next_round_call A C) as (Now & Next & Others).
    rewrite (c_round _ _ _ _ C). set (made' := made ++ _).
    assert (Caller : near made' (round s) j /\ on_course made' (round s) (round s + 1) (routines s' v)).
    { specialize (Course v). rewrite Now in Course. pose proof (near_pick made (round s) j). unfold made'. cbn [pick_of].
      destruct (c_outcome _ _ _ _ C); turns; rewrite ?app_nil_r; cbn [on_course] in *; intuition (try later). }
    split.
    + intros u [I|S]%(informed_after C); [now apply near_more, Informed|]. now apply (near_same _ _ j).
    + intros w. destruct (Z.eq_dec w v) as [->|N]; [now rewrite Next|]. rewrite (Others w N). specialize (Course w).
      destruct (c_others _ _ _ _ C w N) as [(_ & _ & ->)|[_ ->]]; [easy|].
      unfold made'. destruct (routines s w); cbn [on_course] in *; intuition auto using near_more.
Qed.

End Reach.

Theorem Affected_proof : Affected.
Proof. intros p moves T s u (E & _ & <-). now apply reach. Qed.
