(* Observation 1. If v is informed by round r, its first pick is by round r+1. The deadline from the left does the rest. *)
From Rumor Require Import Deadlines Quasirandom.

Section Picking.
Context {p : params} (f : Z -> Z).

Lemma picking_leads s : picking f s -> leads start s.
Proof. induction 1; eauto using leads_refl, leads_trans, leads_step. Qed.

Lemma picking_begin s : picking f s -> pending s = [] -> picking f (begin_round s).
Proof. intros F E. apply (picking_step f s BeginRound); [easy| |easy]. cbn. now rewrite E. Qed.

Lemma picking_call s v pick : picking f s -> In v (allowed s) -> (routines s v = Random 1 0 -> pick = f v) ->
  picking f (call s v pick).
Proof.
  intros F A First. apply (picking_step f s (Call v pick)); [easy|now apply step_call|now intros ? ? [= <- <-]].
Qed.

Lemma pick_informed s v pick : routines s v = Random 1 0 -> informed (call s v pick) pick.
Proof.
  intros E. unfold informed, call. rewrite E. cbn. destruct (informer s pick) eqn:I; unfold informer in *; cbn.
  - congruence.
  - unfold set. now rewrite Z.eqb_refl.
Qed.

(* Induction over the runs that pick by f. *)
Lemma picking_run_ind (P : state -> Prop) : P start ->
  (forall s, picking f s -> P s -> pending s = [] -> P (begin_round s)) ->
  (forall s v j s', picking f s -> P s -> leads s s' -> called s v j s' ->
     (routines s v = Random 1 0 -> informed s' (f v)) -> P s') ->
  forall s, picking f s -> P s.
Proof.
  intros P0 Begin Step. induction 1 as [|s m s' F IH M First]; [easy|]. destruct m as [|v pick]; cbn in M.
  - destruct (pending s) eqn:?; [|easy]. injection M as <-. auto.
  - destruct (existsb _ _) eqn:X; [|easy]. injection M as <-. apply existsb_exists in X as (? & A & <-%Z.eqb_eq).
    destruct (pending_called s v pick (picking_leads s F) A) as [j C].
    apply (Step s v j); auto using leads_call. intros E. rewrite <- (First v pick eq_refl E). now apply pick_informed.
Qed.

Lemma picking_passes t : 0 <= t -> forall s, picking f s -> t < round s -> exists m, picking_to f t m /\ leads m s.
Proof.
  intros T. refine (picking_run_ind _ _ _ _); [cbn; lia| |].
  - cbn. intros s F IH E ?. pose proof (leads_begin s E). destruct (Z.eq_dec t (round s)); [now exists s|].
    destruct IH as (m & ? & ?); [lia|]. eauto using leads_trans.
  - intros s v j s' _ IH L C _. rewrite (c_round _ _ _ _ C). intros (m & ? & ?)%IH. eauto using leads_trans.
Qed.

Lemma before_first_pick v : v <> 0 -> forall s, picking f s ->
  routines s v = Idle \/ routines s v = Random 1 0 \/ informed s (f v).
Proof.
  intros V%Z.eqb_neq. refine (picking_run_ind _ _ _ _).
  - left. cbn. unfold set. now rewrite V.
  - intros s _ [E|[E|I]] _; cbn; rewrite ?E; auto.
  - intros s w j s' _ IH _ C First. pose proof (informed_after C (f v)). destruct (Z.eq_dec v w) as [<-|N].
    + destruct IH as [E|]; [|tauto]. pose proof (c_outcome _ _ _ _ C) as O. rewrite E in O. inversion O.
    + destruct (c_others _ _ _ _ C v N) as [(_ & _ & ->)|[_ ->]]; tauto.
Qed.

(* Every run that picks by f informs u by round r. *)
Definition by_round (u r : Z) := forall s, picking f s -> pending s = [] -> r <= round s -> informed s u.

Lemma first_pick v r : 0 < v < n -> 0 <= r -> by_round v r -> by_round (f v) (r + 1).
Proof.
  intros V ? B.
  enough (Due : forall s, picking f s -> r < round s -> informed s (f v) \/ In v (pending s) /\ routines s v = Random 1 0).
  { intros s F E ?. destruct (Due s F) as [|[P _]]; [lia|easy|now rewrite E in P]. }
  refine (picking_run_ind _ _ _ _); [cbn; lia| |].
  - cbn. intros s F _ E ?. destruct (before_first_pick v ltac:(lia) s F) as [I|[Y|]]; [| |now left].
    + exfalso. revert I. apply (idle s (picking_leads s F)). split; [lia|]. apply B; auto; lia.
    + right. rewrite filter_In, in_nodes, Y. repeat split; lia.
  - intros s w j s' F IH _ C First. rewrite (c_round _ _ _ _ C), (c_pending _ _ _ _ C). intros [|[P Y]]%IH.
    + left. apply (informed_after C). auto.
    + destruct (Z.eq_dec v w) as [<-|N]; [auto|]. right. split; [now apply in_in_remove|].
      now apply (bystander v _ (picking_leads s F) C).
Qed.

Lemma onward x r k : 0 <= r -> 0 <= k -> by_round x r -> by_round (x + k) (r + k).
Proof.
  intros ? ? B s F E ?. assert (exists m, picking_to f r m /\ leads m s) as (m & (Fm & Em & ?) & L).
  { destruct (Z.eq_dec r (round s)); [exists s; now split; [|apply leads_refl]|apply picking_passes; auto; lia]. }
  apply (from_left m x (x + k)); auto; try lia; [split; auto using picking_leads|apply B; auto; lia].
Qed.

Lemma origin_by_round : by_round 0 0.
Proof. intros s F _ _. eapply informed_by, origin, picking_leads, F. Qed.

Lemma target_by_round v r t : 0 <= v < n -> 0 <= r < t -> by_round v r -> by_round (quasi_target f v r t) t.
Proof.
  intros V T B. assert (First : by_round (if v =? 0 then 1 else f v) (r + 1)).
  { destruct (Z.eqb_spec v 0) as [->|]; [apply (onward 0 r 1)|apply first_pick]; auto; lia. }
  intros s F E ?. eapply informed_same; [apply (onward _ (r + 1) (t - r - 1)) with (3 := First); auto; lia|].
  unfold same, quasi_target. rewrite Zmod_mod. f_equal. lia.
Qed.

Lemma quasirandom_by_round k : forall u r, In (u, r) (quasirandom f k) -> 0 <= u < n /\ 0 <= r <= Z.of_nat k /\ by_round u r.
Proof.
  induction k as [|k IH]; intros u r; cbn [quasirandom].
  - intros [[= <- <-]|[]]. pose proof n_pos. repeat split; try lia. apply origin_by_round.
  - intros [(? & ? & ?)%IH|New]%in_app_or; [repeat split; auto; lia|].
    apply in_map_iff in New as (? & [-> <-]%pair_equal_spec & [U%in_nodes [Called _]%andb_prop]%filter_In).
    apply existsb_exists in Called as ([v s] & (? & ? & ?)%IH & <-%Z.eqb_eq).
    repeat split; try lia. apply target_by_round; auto; lia.
Qed.

Lemma picking_round s : picking f s -> exists s', picking_to f (round s) s'.
Proof.
  induction s as [s IH] using (induction_ltof1 _ (fun s => length (pending s))). intros F.
  destruct (allowed s) as [|v] eqn:E.
  - exists s. repeat split; [easy|]. unfold allowed in E. destruct random_last; [|easy]. now destruct (filter _ _).
  - assert (A : In v (allowed s)) by (rewrite E; now left). rewrite <- (call_round s v (f v)).
    apply IH; [|now apply picking_call]. unfold ltof, call. destruct (algorithm1 _ _ _). now apply remove_length_lt, allowed_pending.
Qed.

(* One more round, in which the callers go in this order and each picks by f. *)
Definition round_by (callers : list Z) (s : state) :=
  match play s (BeginRound :: map (fun v => Call v (f v)) callers) with Some s' => s' | None => s end.

Lemma leads_round_by callers s : leads s (round_by callers s).
Proof. unfold round_by. destruct (play s _) eqn:E; [eexists; exact E|apply leads_refl]. Qed.

Lemma picking_round_by callers s : picking f s -> picking f (round_by callers s).
Proof.
  intros F. unfold round_by. destruct (play s _) as [s'|] eqn:E; [|easy].
  revert E. cbn [play]. destruct (step s BeginRound) as [m|] eqn:M; [|easy].
  assert (Fm : picking f m) by now apply (picking_step f s BeginRound). clear F M.
  revert m Fm. induction callers as [|v callers IH]; cbn [play map]; intros m F; [congruence|].
  destruct (step m _) eqn:M; [|easy]. apply IH, (picking_step f _ _ _ F M). now intros ? ? [= <- <-].
Qed.

End Picking.

Theorem Observation1_proof : Observation1.
Proof.
  intros p f t s u (F & E & <-) ([v r] & <- & (_ & ? & B)%quasirandom_by_round)%in_map_iff.
  pose proof (round_nonneg s (picking_leads f s F)). apply B; auto. lia.
Qed.

Section Cover.
Context {p : params}.

Definition has_picked (r : routine) :=
  match r with Idle => False | Random i _ => 1 < i | Forward i _ _ | Backward i _ => 1 <= i | Stopped => True end.

Lemma picked_for_good s v j s' w : leads start s -> called s v j s' ->
  has_picked (routines s w) \/ w = v /\ routines s w = Random 1 0 -> has_picked (routines s' w).
Proof.
  intros L C H. destruct (Z.eq_dec w v) as [->|N].
  - destruct (c_outcome _ _ _ _ C), H as [H|[_ [=]]]; turns; cbn in *; lia.
  - destruct H as [H|]; [|easy]. rewrite (bystander w _ L C N eq_refl); [easy|]. now destruct (routines s w).
Qed.

(* A run fixes f only at the nodes that have picked, so the next first pick is free. *)
Lemma first_picks : forall s, leads start s ->
  exists f, forall g, (forall v, has_picked (routines s v) -> g v = f v) -> picking g s.
Proof.
  refine (moves_ind _ _ _ _ _).
  - exists (fun _ => 0). constructor.
  - intros s _ [f IH] E. exists f. intros g G. apply picking_begin; [|easy]. apply IH. intros v ?. apply G.
    cbn. now destruct (routines s v) as [|? []| | |].
  - intros s v pick L [f IH] A. destruct (pending_called s v pick L A) as [j C].
    pose proof (fun w => picked_for_good _ _ _ _ w L C) as Kept.
    assert (D : routines s v = Random 1 0 \/ routines s v <> Random 1 0).
    { destruct (routines s v) as [|[|[]|] []| | |]; auto; now right. }
    destruct D as [Y|Y]; [exists (set f v pick)|exists f]; intros g G; apply picking_call; try easy; auto.
    + apply IH. intros w W. rewrite G by auto. unfold set. destruct (Z.eqb_spec w v) as [->|]; [now rewrite Y in W|easy].
    + intros _. rewrite G by auto. unfold set. now rewrite Z.eqb_refl.
Qed.

End Cover.

Theorem Coupling_proof : Coupling.
Proof.
  intros p. split; [|intros s [f F]%first_picks; eauto].
  intros f. apply natlike_ind; [exists start; repeat constructor|].
  intros t _ (s & F & E & <-). now apply (picking_round f (begin_round s)), picking_begin.
Qed.

(* Node 2 picks node 5. Node 1 picks node 0, fails, and turns back to node 7. *)
Section Witness.
#[local] Instance paper : params :=
  { protocol := Reversing; n := 8; R := 1; delay := 0; random_last := true; valid := ltac:(easy) }.

Let f := set (fun _ => 0) 2 5.
Let s2 := round_by f [0; 1] (round_by f [0] start).
Let s3 := round_by f [0; 1; 2] s2.

Theorem Observation1Witness_proof : Observation1Witness.
Proof.
  exists paper, f, s2, s3. do 5 (split; [reflexivity|]).
  split. { split; [do 2 apply picking_round_by; constructor|lazy; auto]. }
  split. { apply leads_round_by. }
  split. { split; [do 3 apply picking_round_by; constructor|lazy; auto]. }
  lazy. intuition congruence.
Qed.

End Witness.
