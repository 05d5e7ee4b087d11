(* Induction over a run together with its picks, and how far the rumor can be from them. *)
From Rumor Require Export Invariants.

Section Reach.
Context {p : params}.

Lemma random_target s v x j : called s v j (call s v x) -> pick_of s (Call v x) = pick_of s (Call v j).
Proof.
  intros O%c_outcome. cbn. destruct (routines s v) eqn:E; try easy. unfold call in O. rewrite E in O.
  cbn in O. unfold set at 1 in O. rewrite Z.eqb_refl in O. do 2 f_equal. destruct (informer s x); inversion O; lia.
Qed.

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
    destruct (call_called s v x) as [j C]; [destruct Y as [[_ [? ->]]|[_ ?]]; [easy|now destruct (routines s v)]|].
    rewrite (random_target _ _ _ _ C). apply Step; tauto.
Qed.

(* The first round in which node v may call again. *)
Definition next_round (s : state) (v : Z) := round s + if in_dec Z.eq_dec v (pending s) then 0 else 1.

Lemma next_round_call {s v j s'} : In v (pending s) -> called s v j s' ->
  next_round s v = round s /\ next_round s' v = round s + 1 /\ forall w, w <> v -> next_round s' w = next_round s w.
Proof.
  intros A C. unfold next_round. rewrite (c_round _ _ _ _ C), (c_pending _ _ _ _ C). repeat split.
  - destruct (in_dec _ _ _); [lia|easy].
  - now destruct (in_dec _ _ _) as [?%remove_In|].
  - intros w N. destruct (in_dec _ w (remove _ _ _)) as [?%in_remove|Out], (in_dec _ w (pending s)); try tauto.
    destruct Out. now apply in_in_remove.
Qed.

Definition near (made : list (Z * Z)) (T u : Z) := picked_in made T (fun d => u - d) (fun d => u + d).

(* The reach grows by a node a round. *)
Lemma near_later made T u T' u' : near made T u -> Z.abs (u' - u) <= T' - T -> near made T' u'.
Proof.
  intros (d & x & y & I & ? & ? & ?) ?. exists (d + (T' - T)), x, y. replace (T' - _) with (T - d) by lia.
  repeat split; auto; lia.
Qed.

Ltac later := match goal with N : near _ _ _ |- _ => apply (near_later _ _ _ _ _ N); lia end.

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
  | Backward _ j => near made next j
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
    + intros v. cbn. unfold set. destruct (v =? 0); [|easy]. split; [easy|]. now apply (near_later _ _ _ _ _ N).
  - intros made s _ [Informed Course] E. split.
    + intros u I. apply (near_later _ _ _ _ _ (Informed u I)). cbn [round begin_round]. lia.
    + intros v. specialize (Course v).
      assert (next_round s v <= next_round (begin_round s) v).
      { unfold next_round. cbn [round begin_round]. do 2 destruct (in_dec _ _ _); lia. }
      cbn [round routines begin_round].
      destruct (routines s v) as [|? []| | |]; cbn [on_course sit_out] in *; intuition (try later).
  - intros made s v j s' _ [Informed Course] _ A C. destruct (next_round_call A C) as (Now & Next & Others).
    rewrite (c_round _ _ _ _ C). set (made' := made ++ _).
    assert (Caller : near made' (round s) j /\ on_course made' (round s) (round s + 1) (routines s' v)).
    { specialize (Course v). rewrite Now in Course. pose proof (near_pick made (round s) j). unfold made'. cbn [pick_of].
      destruct (c_outcome _ _ _ _ C); unfold end_trial; try destruct (R <=? i); rewrite ?app_nil_r; cbn [on_course] in *;
        intuition (try later). }
    split.
    + intros u [I|S]%(informed_after C); [now apply near_more, Informed|]. now apply (near_same _ _ j).
    + intros w. destruct (Z.eq_dec w v) as [->|N]; [now rewrite Next|]. rewrite (Others w N). specialize (Course w).
      destruct (c_others _ _ _ _ C w N) as [(_ & _ & ->)|[_ ->]]; [easy|].
      unfold made'. destruct (routines s w); cbn [on_course] in *; intuition auto using near_more.
Qed.

End Reach.

Theorem Affected_proof : Affected.
Proof. intros p moves T s u (E & _ & <-). now apply reach. Qed.
