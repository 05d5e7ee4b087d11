(* A run and its beginnings. A beginning of a run is a run, with the first of its picks, so it follows the same
   sequence. In particular a run can be cut at the end of any of its rounds. *)
From Rumor Require Export Chance Picks.

(* The moves up to the end of the t-th round that they begin. *)
Fixpoint up_to (t : Z) (moves : list move) : list move :=
  match moves with
  | [] => []
  | BeginRound :: rest => if t <=? 0 then [] else BeginRound :: up_to (t - 1) rest
  | Call v y :: rest => Call v y :: up_to t rest
  end.

Lemma up_to_begins t moves : exists more, moves = up_to t moves ++ more.
Proof.
  revert t. induction moves as [|[|v y] rest IH]; intros t; cbn [up_to].
  - now exists [].
  - destruct (t <=? 0); [now eexists|]. destruct (IH (t - 1)) as [more Rest]. exists more. cbn. congruence.
  - destruct (IH t) as [more Rest]. exists more. cbn. congruence.
Qed.

Lemma up_to_grows t t' moves : t <= t' -> exists more, up_to t' moves = up_to t moves ++ more.
Proof.
  revert t t'. induction moves as [|[|v y] rest IH]; intros t t' Later; cbn [up_to].
  - now exists [].
  - destruct (Z.leb_spec t 0); [now eexists|]. destruct (Z.leb_spec t' 0); [lia|].
    destruct (IH (t - 1) (t' - 1)) as [more ->]; [lia|]. now exists more.
  - destruct (IH t t' Later) as [more ->]. now exists more.
Qed.

Section Prefixes.
Context {p : params}.

(** * States *)

Lemma play_leads {s moves s'} : play s moves = Some s' -> leads s s'.
Proof. now exists moves. Qed.

Lemma play_split s before after s' : play s (before ++ after) = Some s' ->
  exists m, play s before = Some m /\ play m after = Some s'.
Proof.
  revert s. induction before as [|first rest IH]; cbn; intros s Play; [eauto|].
  destruct (step s first); [auto|easy].
Qed.

(* Once a round is over, any move leads to a later one. *)
Lemma round_over s s' : pending s = [] -> leads s s' -> s' = s \/ round s < round s'.
Proof.
  intros Over. revert s'. apply moves_ind; [now left| |].
  - intros m Leads%round_grows _ _. right. cbn. lia.
  - intros m v y _ [->|Later] Pending%allowed_pending; [now rewrite Over in Pending|].
    right. now rewrite call_round.
Qed.

(* The cut is at the end of a round, since no round begins before the last one is over. *)
Lemma play_up_to moves s s' t : play s moves = Some s' -> pending s' = [] -> 0 <= t <= round s' - round s ->
  exists m, play s (up_to t moves) = Some m /\ pending m = [] /\ round m = round s + t.
Proof.
  intros Play Over. revert s t Play. induction moves as [|[|v y] rest IH]; cbn [play step up_to]; intros s t Play Range.
  - injection Play as ->. exists s'. repeat split; [easy|lia].
  - destruct (pending s) eqn:Pending; [|easy]. destruct (Z.leb_spec t 0).
    + exists s. repeat split; [easy|lia].
    + cbn [play step]. rewrite Pending.
      replace (round s + t) with (round (begin_round s) + (t - 1)) by (cbn; lia).
      apply IH; [easy|cbn; lia].
  - destruct (existsb _ _); [|easy]. rewrite <- (call_round s v y) in *. now apply IH.
Qed.

(* Where a run is at the end of round t. *)
Definition state_at (moves : list move) (t : Z) : state :=
  match play start (up_to t moves) with Some s => s | None => start end.

Lemma run_up_to {moves T s} t : run_to moves T s -> 0 <= t <= T -> run_to (up_to t moves) t (state_at moves t).
Proof.
  intros (Play & Over & <-) Range. unfold run_to, state_at.
  destruct (play_up_to moves start s t Play Over) as (m & -> & Cut); [cbn; lia|easy].
Qed.

Lemma run_ends_round {moves t s} : run_to moves t s -> end_of_round s.
Proof. intros (Play%play_leads & Over & _). easy. Qed.

(** * Picks *)

Lemma picks_from_app s before after m : play s before = Some m ->
  picks_from s (before ++ after) = picks_from s before ++ picks_from m after.
Proof.
  revert s. induction before as [|first rest IH]; cbn; intros s Play; [congruence|].
  destruct (step s first); [|easy]. now rewrite IH, app_assoc.
Qed.

Lemma picks_app before after m : play start before = Some m ->
  picks (before ++ after) = picks before ++ picks_from m after.
Proof. intros Play. unfold picks. now rewrite (picks_from_app _ _ _ _ Play). Qed.

Lemma picks_last moves last s s' : play start moves = Some s -> play s [last] = Some s' ->
  picks (moves ++ [last]) = picks moves ++ pick_of s last.
Proof.
  intros Play Last. rewrite (picks_app _ _ _ Play). cbn [play picks_from] in *.
  destruct (step s last); [now rewrite app_nil_r|easy].
Qed.

(* A move makes at most one pick, in the round under way. *)
Lemma pick_of_move s last s' t y : play s [last] = Some s' -> In (t, y) (pick_of s last) ->
  pick_of s last = [(t, y)] /\ round s' = t.
Proof.
  destruct last as [|v z]; [easy|]. cbn. destruct (existsb _ _); [|easy]. intros [= <-] Picked.
  rewrite call_round. destruct (routines s v); try easy. now destruct Picked as [[= <- <-]|[]].
Qed.

Lemma follows_before before after m x : play start before = Some m -> follows (before ++ after) x -> follows before x.
Proof.
  intros Play [unused Follows]. rewrite (picks_app _ _ _ Play), map_app, <- app_assoc in Follows.
  eexists. exact Follows.
Qed.

Lemma follows_pick moves x i : follows moves x -> 0 <= i < count (picks moves) ->
  pick x i = nth (Z.to_nat i) (map snd (picks moves)) 0.
Proof.
  intros [unused Follows] Made. unfold pick, count in *. rewrite <- Follows.
  apply app_nth1. rewrite map_length. lia.
Qed.

(* A random call informs its target, unless that is informed already. *)
Lemma picked_informed moves s : play start moves = Some s -> forall y, In y (map snd (picks moves)) -> informed s y.
Proof.
  revert moves s. apply (picks_ind (fun made s => forall y, In y (map snd made) -> informed s y)).
  - intros y [<-|[]]. apply (informed_by _ _ 0), origin, leads_refl.
  - now intros made s _ IH _.
  - intros made s v j s' _ IH _ _ Called y. rewrite map_app, in_app_iff, (informed_after Called).
    intros [Old|New]; [auto|right]. cbn in New. destruct (routines s v); try easy. now destruct New as [<-|[]].
Qed.

(** * Being done *)

Lemma done_or_not s : done s \/ exists u, 0 <= u < n /\ ~ informed s u.
Proof.
  destruct (Forall_Exists_dec (informed s)) with (l := nodes) as [All|Missed].
  - intros u. unfold informed. destruct (informer s u); [left|right]; congruence.
  - left. intros u. apply (informed_same _ (u mod n)); [|apply Zmod_mod].
    rewrite Forall_forall in All. apply All, in_nodes, mod_range.
  - right. apply Exists_exists in Missed as (u & Node%in_nodes & Uninformed). eauto.
Qed.

End Prefixes.
