(* The law of the broadcast time on a small ring, by playing every sequence of picks on Model.v. A test holds it to the
   fractions of the Go code, and so ties the probability of Theorems.v to them. No theorem rests on this file. *)
From Rumor Require Export Chance.

Section Count.
Context {p : params}.

Definition finished (s : state) : bool :=
  match pending s with
  | [] => forallb (fun u => if informer s u then true else false) nodes
  | _ => false
  end.

(* The first of the allowed nodes calls, which is the lowest. It picks the head of x if its call is a random one. *)
Definition next_move (s : state) (x : list Z) : move :=
  match allowed s with [] => BeginRound | v :: _ => Call v (hd 0 x) end.

(* The round at whose end all are informed, or None if the picks x or the fuel run out before. *)
Fixpoint finish (fuel : nat) (s : state) (x : list Z) : option Z :=
  match fuel with
  | O => None
  | S fuel =>
    if finished s then Some (round s) else
    let m := next_move s x in
    match step s m, pick_of s m, x with
    | Some s', [], _ => finish fuel s' x
    | Some s', _ :: _, _ :: rest => finish fuel s' rest
    | _, _, _ => None
    end
  end.

(* A run is done within n-1 rounds, of at most n+1 moves each. *)
Definition time (x : list Z) : option Z := finish (Z.to_nat (n * n)) start x.

Definition sequences := all_drawn (Z.to_nat (n * R - 1)).

(* For each round from 0 to n-1, how many sequences are done by its end. *)
Definition done_counts : list Z :=
  let times := map time sequences in
  let done_by t result := match result with Some T => T <=? t | None => false end in
  map (fun t => count (filter (done_by t) times)) (range 0 (n - 1)).

(** * What is counted is what Theorems.v speaks of *)

Lemma count_all_drawn k : count (all_drawn k) = n ^ Z.of_nat k.
Proof.
  pose proof (mean_as_sum k (fun _ => 1%Q)) as Sum. rewrite mean_const, qsum_const in Sum.
  apply inject_Z_injective. lra.
Qed.

(* The list has every sequence, and has room for each only once. *)
Theorem all_sequences : (forall x, In x sequences <-> sequence x) /\ count sequences = n ^ (n * R - 1).
Proof.
  assert (1 <= n * R) by (destruct valid; nia). unfold sequences. split.
  - intros x. rewrite in_all_drawn. apply drawn_sequence.
  - now rewrite count_all_drawn, Z2Nat.id by lia.
Qed.

Lemma finished_spec s : finished s = true <-> pending s = [] /\ done s.
Proof.
  unfold finished, done, informed. destruct (pending s); [|easy]. rewrite forallb_forall. split.
  - intros All. split; [easy|]. intros u.
    assert (Node : In (u mod n) nodes) by apply in_nodes, mod_range.
    apply All in Node. unfold informer in *. rewrite Zmod_mod in Node. now destruct (informers s (u mod n)).
  - intros [_ All] u _. specialize (All u). now destruct (informer s u).
Qed.

(* From s, the moves take their picks from x, and are done at the end of round T and of no earlier round. *)
Definition finishes (s : state) (x : list Z) (T : Z) := exists moves s' unused,
  map snd (picks_from s moves) ++ unused = x /\ play s moves = Some s' /\ finished s' = true /\ round s' = T /\
  forall before after m, moves = before ++ after -> play s before = Some m -> round m < T -> finished m = false.

Lemma finishes_now s x : finished s = true -> finishes s x (round s).
Proof.
  intros Finished. exists [], s, x. repeat split; [easy|].
  intros [|first others] after m Split; [|easy]. intros [= <-]. lia.
Qed.

Lemma finishes_step s m s1 x T : finished s = false -> step s m = Some s1 ->
  finishes s1 x T -> finishes s (map snd (pick_of s m) ++ x) T.
Proof.
  intros Unfinished Step (moves & s' & unused & <- & Play & Finished & Round & First).
  exists (m :: moves), s', unused. cbn [play picks_from]. rewrite Step, map_app, app_assoc. repeat split; auto.
  intros [|m' before] after earlier; cbn [play app].
  - now intros _ [= <-].
  - intros [= <- Split]. rewrite Step. now apply (First before after).
Qed.

Lemma next_pick s v x : pick_of s (next_move s (v :: x)) = [] \/ pick_of s (next_move s (v :: x)) = [(round s, v)].
Proof. unfold next_move. destruct (allowed s); cbn; [|destruct (routines s _)]; auto. Qed.

Lemma finish_finishes fuel T : forall s x, finish fuel s x = Some T -> finishes s x T.
Proof.
  induction fuel as [|fuel IH]; [easy|]. intros s x. cbn [finish].
  destruct (finished s) eqn:Finished. { intros [= <-]. now apply finishes_now. }
  destruct (step s _) as [s1|] eqn:Step; [|easy].
  pose proof (fun rest => finishes_step s _ s1 rest T Finished Step) as Extend.
  destruct x as [|v rest].
  - destruct (pick_of s _); [|easy]. intros Later%IH. exact (Extend _ Later).
  - destruct (next_pick s v rest) as [Pick|Pick]; rewrite Pick in *; intros Later%IH; exact (Extend _ Later).
Qed.

Theorem time_is_broadcast_time x T : time x = Some T -> broadcast_time x T.
Proof.
  intros (moves & s & unused & <- & Play & [Over Done]%finished_spec & Round & First)%finish_finishes.
  exists moves, s. repeat split; auto; [now exists unused|].
  intros before after t m Split (Before & Ended & <-) Earlier Early.
  assert (finished m = true) by now apply finished_spec.
  assert (finished m = false) by now apply (First before after).
  congruence.
Qed.

End Count.
