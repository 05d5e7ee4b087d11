(* What a move does, induction over runs, when a node calls next, and that no run gets stuck. *)
From Rumor Require Export Ring.

Section Runs.
Context {p : params}.

(* Algorithm 1 as a table: a caller's routine, the node that it calls, and its routine afterwards. *)
Inductive outcome (s : state) : routine -> Z -> routine -> Prop :=
| random_hit i w j : ~ informed s j -> outcome s (Random i w) j (Forward i j (j + 1))
| random_miss i w j : informed s j -> outcome s (Random i w) j (turn i j)
| forward_hit i a j : ~ informed s j -> outcome s (Forward i a j) j (Forward i a (j + 1))
| forward_miss i a j : informed s j -> outcome s (Forward i a j) j (turn i a)
| backward_hit i j : ~ informed s j -> outcome s (Backward i j) j (Backward i (j - 1))
| backward_miss i j : informed s j -> outcome s (Backward i j) j (end_trial i).

(* Node v calls j, which takes s to s'. *)
Record called (s : state) (v j : Z) (s' : state) : Prop := {
  c_outcome : outcome s (routines s v) j (routines s' v);
  c_round : round s' = round s;
  c_calls : calls s' = calls s + 1;
  c_pending : pending s' = remove Z.eq_dec v (pending s);
  c_informer x : ~ informed s j /\ same x j /\ informer s' x = Some v \/
                 (informed s j \/ ~ same x j) /\ informer s' x = informer s x;
  c_others w : w <> v -> ~ informed s j /\ w = j mod n /\ routines s' w = Random 1 0 \/
                         (informed s j \/ w <> j mod n) /\ routines s' w = routines s w
}.

(* Whom a node at r calls. *)
Definition callee (r : routine) (pick : Z) := match r with Forward _ _ j | Backward _ j => j | _ => pick end.

Lemma call_callee s v pick : ready (routines s v) = true -> called s v (callee (routines s v) pick) (call s v pick).
Proof.
  intros Ready. unfold call. destruct (algorithm1 _ _ _) as [j r] eqn:E.
  replace (callee _ _) with j by (destruct (routines s v); now injection E). split; cbn; auto.
  - unfold set at 1. rewrite Z.eqb_refl.
    destruct (routines s v); try discriminate; injection E as -> <-;
      destruct (informer s j) eqn:I; constructor; unfold informed; rewrite I; congruence.
  - intros x. unfold informed, same. destruct (informer s j); unfold informer, set; cbn; [right; split; [now left|easy]|].
    destruct (Z.eqb_spec (x mod n) (j mod n)); tauto.
  - intros w N%Z.eqb_neq. unfold informed, set. rewrite N. destruct (informer s j); [right; split; [now left|easy]|].
    destruct (Z.eqb_spec w (j mod n)); tauto.
Qed.

Lemma call_called s v pick : ready (routines s v) = true -> exists j, called s v j (call s v pick).
Proof. eauto using call_callee. Qed.

Lemma allowed_pending s v : In v (allowed s) -> In v (pending s).
Proof.
  unfold allowed. destruct random_last; [|easy]. destruct (filter _ _) eqn:E; [easy|]. rewrite <- E, filter_In. easy.
Qed.

(* The timing rule. *)
Lemma walkers_first s v w : random_last = true -> In v (allowed s) ->
  In w (pending s) -> walks (routines s w) = true -> walks (routines s v) = true.
Proof.
  unfold allowed. intros -> V P W.
  assert (F : In w (filter (fun v => walks (routines s v)) (pending s))) by now apply filter_In.
  destruct (filter _ _) eqn:E; [easy|]. now rewrite <- E, filter_In in V.
Qed.

Lemma step_call s v pick : In v (allowed s) -> step s (Call v pick) = Some (call s v pick).
Proof.
  intros Allowed. cbn. replace (existsb _ _) with true; [easy|].
  symmetry. apply existsb_exists. eauto using Z.eqb_refl.
Qed.

Lemma play_call s v y : In v (allowed s) -> play s [Call v y] = Some (call s v y).
Proof. intros Allowed. cbn [play]. now rewrite step_call. Qed.

Lemma play_app s moves more s' : play s moves = Some s' -> play s (moves ++ more) = play s' more.
Proof. revert s. induction moves as [|m ms IH]; cbn; intros s E; [congruence|]. destruct (step s m); [auto|easy]. Qed.

Lemma leads_refl s : leads s s.
Proof. now exists []. Qed.

Lemma leads_step s m s' : step s m = Some s' -> leads s s'.
Proof. intros E. exists [m]. cbn. now rewrite E. Qed.

Lemma leads_trans s s' s'' : leads s s' -> leads s' s'' -> leads s s''.
Proof. intros [ms E] [ms' E']. exists (ms ++ ms'). now rewrite (play_app _ _ _ _ E). Qed.

Lemma leads_begin s : pending s = [] -> leads s (begin_round s).
Proof. intros E. apply (leads_step s BeginRound). cbn. now rewrite E. Qed.

Lemma leads_call s v pick : In v (allowed s) -> leads s (call s v pick).
Proof. intros A. now apply (leads_step s (Call v pick)), step_call. Qed.

Lemma moves_ind (P : state -> Prop) s0 : P s0 ->
  (forall s, leads s0 s -> P s -> pending s = [] -> P (begin_round s)) ->
  (forall s v pick, leads s0 s -> P s -> In v (allowed s) -> P (call s v pick)) ->
  forall s, leads s0 s -> P s.
Proof.
  intros P0 Begin Step s' [ms E]. pose proof (leads_refl s0) as L. revert P0 L E. generalize s0 at 1 3 4 as s.
  induction ms as [|m ms IH]; cbn; intros s Ps L E; [congruence|].
  destruct (step s m) as [s1|] eqn:M; [|easy]. apply (IH s1); eauto using leads_trans, leads_step.
  destruct m as [|v pick]; cbn in M.
  - destruct (pending s) eqn:?; [|easy]. injection M as <-. auto.
  - destruct (existsb _ _) eqn:X; [|easy]. injection M as <-. apply existsb_exists in X as (? & ? & ->%Z.eqb_eq). auto.
Qed.

Lemma pending_ready s : leads start s -> forall v, In v (pending s) ->
  0 <= v < n /\ (exists i, routines s v = Random i 0) \/ 0 <= v < n /\ walks (routines s v) = true.
Proof.
  revert s. refine (moves_ind _ _ _ _ _); [easy| |].
  - intros s _ _ _ v [V%in_nodes Y]%filter_In. cbn. destruct (routines s v) as [|? []| | |]; try easy; cbn; eauto.
  - intros s v pick _ IH A%allowed_pending w. destruct (call_called s v pick) as [j C].
    { destruct (IH v A) as [[_ [? ->]]|[_ ?]]; [easy|now destruct (routines s v)]. }
    rewrite (c_pending _ _ _ _ C). intros [W N]%in_remove. specialize (IH w W).
    destruct (c_others _ _ _ _ C w N) as [(_ & _ & ->)|[_ ->]]; [|easy]. left. split; [tauto|eauto].
Qed.

Lemma pending_called s v pick : leads start s -> In v (allowed s) -> exists j, called s v j (call s v pick).
Proof.
  intros L A%allowed_pending. apply call_called.
  destruct (pending_ready s L v A) as [[_ [? ->]]|[_ ?]]; [easy|now destruct (routines s v)].
Qed.

(* Induction from any state of a run, with a call described by [called]. *)
Lemma run_ind (P : state -> Prop) s0 : leads start s0 -> P s0 ->
  (forall s, leads start s -> P s -> pending s = [] -> P (begin_round s)) ->
  (forall s v j s', leads start s -> P s -> 0 <= v < n -> In v (allowed s) -> called s v j s' -> P s') ->
  forall s, leads s0 s -> P s.
Proof.
  intros L0 P0 Begin Step. apply moves_ind; eauto using leads_trans.
  intros s v pick L%(leads_trans _ _ _ L0) Ps A. pose proof (pending_ready s L v (allowed_pending _ _ A)) as Y.
  destruct (pending_called s v pick L A) as [j C]. apply (Step s v j); tauto.
Qed.

Section Call.
Context {s v j s'} (C : called s v j s').

Lemma informer_kept x w : informer s x = Some w -> informer s' x = Some w.
Proof.
  intros I. destruct (c_informer _ _ _ _ C x) as [(U & ? & _)|[_ ->]]; [|easy].
  destruct U. apply informed_by in I. relabel I.
Qed.

Lemma informer_new x : ~ informed s j -> same x j -> informer s' x = Some v.
Proof. destruct (c_informer _ _ _ _ C x); tauto. Qed.

Lemma informed_after x : informed s' x <-> informed s x \/ same x j.
Proof.
  unfold informed at 1. destruct (c_informer _ _ _ _ C x) as [(_ & ? & ->)|[[I|?] ->]]; [now intuition| |unfold informed; tauto].
  split; [now left|]. intros [|]; [easy|relabel I].
Qed.

End Call.

Lemma informed_stays s s' u : leads start s -> informed s u -> leads s s' -> informed s' u.
Proof. intros L I. revert s'. apply run_ind; auto. intros ? ? ? ? _ ? _ _ C. apply (informed_after C). auto. Qed.

Lemma call_round s v pick : round (call s v pick) = round s.
Proof. unfold call. now destruct (algorithm1 _ _ _). Qed.

Lemma round_grows s s' : leads s s' -> round s <= round s'.
Proof.
  revert s'. apply moves_ind; [lia| |].
  - cbn. lia.
  - intros m v y _ IH _. now rewrite call_round.
Qed.

Lemma round_nonneg s : leads start s -> 0 <= round s.
Proof. apply round_grows. Qed.

(* A run passes through the end of each round. *)
Lemma passes s s' t : leads s s' -> round s <= t < round s' ->
  exists m, leads s m /\ leads m s' /\ pending m = [] /\ round m = t.
Proof.
  revert s'. refine (moves_ind _ _ _ _ _); [lia| |].
  - cbn. intros m L IH E ?. pose proof (leads_begin m E). destruct (Z.eq_dec t (round m)); [now exists m|].
    destruct IH as (m' & ? & ? & ?); [lia|]. eauto 6 using leads_trans.
  - intros m v pick L IH A. rewrite call_round. intros (m' & ? & ? & ?)%IH. eauto 7 using leads_trans, leads_call.
Qed.

Lemma complete_round s : exists s', leads s s' /\ pending s' = [] /\ round s' = round s.
Proof.
  induction s as [s IH] using (induction_ltof1 _ (fun s => length (pending s))).
  destruct (allowed s) as [|v] eqn:E.
  - exists s. repeat split; [apply leads_refl|]. unfold allowed in E. destruct random_last; [|easy]. now destruct (filter _ _).
  - assert (A : In v (allowed s)) by (rewrite E; now left). destruct (IH (call s v 0)) as (s' & ? & ? & T).
    + unfold ltof, call. destruct (algorithm1 _ _ _). now apply remove_length_lt, allowed_pending.
    + rewrite call_round in T. eauto 6 using leads_trans, leads_call.
Qed.

(* The first round in which node v may call again. *)
Definition next_round (s : state) (v : Z) := round s + if in_dec Z.eq_dec v (pending s) then 0 else 1.

Lemma next_round_range s v : round s <= next_round s v <= round s + 1.
Proof. unfold next_round. destruct (in_dec _ _ _); lia. Qed.

Lemma next_round_over s v : pending s = [] -> next_round s v = round s + 1.
Proof. unfold next_round. now intros ->. Qed.

Lemma next_round_begin s v : next_round s v <= next_round (begin_round s) v.
Proof. unfold next_round. cbn [round begin_round]. do 2 destruct (in_dec _ _ _); lia. Qed.

Lemma next_round_call {s v j s'} : In v (pending s) -> called s v j s' ->
  next_round s v = round s /\ next_round s' v = round s + 1 /\ forall w, w <> v -> next_round s' w = next_round s w.
Proof.
  intros A C. unfold next_round. rewrite (c_round _ _ _ _ C), (c_pending _ _ _ _ C). repeat split.
  - destruct (in_dec _ _ _); [lia|easy].
  - now destruct (in_dec _ _ _) as [?%remove_In|].
  - intros w N. destruct (in_dec _ w (remove _ _ _)) as [?%in_remove|Out], (in_dec _ w (pending s)); try tauto.
    destruct Out. now apply in_in_remove.
Qed.

End Runs.

(* Splits the goal by the protocol, and by whether a trial that ends is the last. *)
Ltac turns :=
  unfold turn, end_trial, ways in *; destruct protocol eqn:?;
  try match goal with |- context [R <=? ?i] => destruct (Z.leb_spec R i) end.

Theorem Progress_proof : Progress.
Proof.
  intros p s t _. revert t. apply Z.le_ind; [now intros ? ? ->|apply complete_round|].
  intros t _ (m & L & E%leads_begin & <-). destruct (complete_round (begin_round m)) as (s' & ? & ?).
  eauto 6 using leads_trans.
Qed.
