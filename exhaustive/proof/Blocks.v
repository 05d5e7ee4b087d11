(* The upper bound for each n. Once M nodes are informed, each of their trials adds a block of M picks. A node that is
   uninformed k rounds after a block has a hole of ways*k nodes near it, in one of a few shapes, that the block missed.
   The blocks are independent, so their chances multiply, and we add the products over all nodes.
   A run is late only if this happens, or doubling fails, or fewer than M nodes are informed soon after the doubling. *)
From Coq Require Import Qpower.
From Rumor Require Export NearlyAll.
From Rumor Require Import Doubling Histories.

Section Blocks.
Context {p : params}.

(** * Holes *)

(* The 2k+g nodes from u-k on, but for the g from u+b on. *)
Definition split_hole (u k b g v : Z) : bool := in_arc (u - k) (k + b) v || in_arc (u + b + g) (k - b) v.

(* One of these is uninformed after round s, if node u is after round s+k. *)
Definition holes (u s k : Z) : list (Z -> bool) :=
  match protocol with
  | Reversing => map (fun '(b, g) => split_hole u k b g) (list_prod (range 1 k) (range 1 (s + 1)))
  | Hybrid => [in_arc (u - k) k]
  end.

(* The most shapes that a hole can have, for a node that is uninformed after round t. *)
Definition shapes (t : Z) : Z := match protocol with Reversing => t * (t + 1) | Hybrid => 1 end.

Lemma count_holes u s t : 0 <= s < t -> count (holes u s (t - s)) <= shapes t.
Proof.
  intros Rounds. unfold holes, shapes. destruct protocol; [|easy].
  unfold count. rewrite map_length, prod_length, Nat2Z.inj_mul.
  fold (count (range 1 (t - s))) (count (range 1 (s + 1))). rewrite !count_range.
  apply Z.mul_le_mono_nonneg; lia.
Qed.

(* Two arcs, one after the other within a lap, share no node. *)
Lemma two_arcs_size a l a' l' : 0 <= l -> 0 <= l' -> a + l <= a' -> a' + l' <= a + n ->
  has_size (fun v => in_arc a l v || in_arc a' l' v) (l + l').
Proof.
  intros Length Length' After Lap. unfold has_size.
  rewrite of_n_add, <- (average_arc a l), <- (average_arc a' l'), <- average_add by lia.
  apply average_eq. intros v _.
  destruct (in_arc a l v) eqn:First, (in_arc a' l' v) eqn:Second; try reflexivity.
  apply in_arc_spec in First as (y & Same & Y), Second as (y' & Same' & Y').
  assert (Apart : y + n <= y') by (apply same_apart; [unfold same in *; congruence|lia]).
  lia.
Qed.

(* A hole does not reach round the ring, so it has its full number of nodes. *)
Lemma hole_size u s k hole : 0 <= s -> 0 <= k -> 2 * k + s < n -> In hole (holes u s k) -> has_size hole (ways * k).
Proof.
  intros Start Wait Room. unfold holes, ways. destruct protocol.
  - intros ([b g] & <- & [B%in_range G%in_range]%in_prod_iff)%in_map_iff.
    replace (2 * k) with (k + b + (k - b)) by lia. apply two_arcs_size; lia.
  - intros [<-|[]]. rewrite Z.mul_1_l. apply average_arc. lia.
Qed.

Lemma late_hole {x knows made} u s k : history x (s + k) knows made -> 0 <= s -> 1 <= k -> knows (s + k) u = false ->
  exists hole, In hole (holes u s k) /\ uninformed knows s hole.
Proof.
  intros Run Start Wait Late. unfold holes. destruct protocol eqn:Protocol.
  - destruct (h_hole _ _ _ _ Run s k u Protocol Start Wait eq_refl Late) as (b & g & B & G & Hole).
    exists (split_hole u k b g). split.
    + apply in_map_iff. exists (b, g). now rewrite in_prod_iff, !in_range.
    + intros v [Part|Part]%orb_prop; revert v Part; apply (uninformed_arc Run); intros v V; apply Hole; lia.
  - exists (in_arc (u - k) k). split; [now left|].
    apply (uninformed_arc Run). intros v V. apply (uninformed_before Run s k u); auto; lia.
Qed.

(** * Blocks of picks *)

Section Schedule.

(* M nodes are informed after round t1, and J blocks are made before round t. *)
Variables t1 M J t : Z.
Hypotheses (Start : 0 <= t1) (Size : 1 <= M <= n) (Trials : 1 <= J <= R).
Hypotheses (End : t1 + 1 + ways * (J - 1) < t) (Room : 2 * t < n).

(* Block j is the picks from (j-1)M to jM-1. It is made by this round. *)
Definition made_by (j : Z) : Z := t1 + 1 + ways * (j - 1).

Lemma made_by_range j : 1 <= j <= J -> 0 <= made_by j < t.
Proof. clear - Start End. unfold made_by, ways in *. destruct protocol; lia. Qed.

(* The number of u's holes that block j misses. Its first pick is left out, since that of block 1 is not random. *)
Definition holes_missed (u j : Z) (x : list Z) : Q :=
  qsum (fun hole => all_miss hole ((j - 1) * M + 1) (j * M - 1) x) (holes u (made_by j) (t - made_by j)).

(* A bound on the mean of that number. *)
Definition block_chance (j : Z) : Q := inject_Z (shapes t) * (1 - of_n (ways * (t - made_by j))) ^ (M - 1).

Lemma holes_missed_nonneg u j x : (0 <= holes_missed u j x)%Q.
Proof. apply qsum_nonneg. intros hole _. apply all_miss_nonneg. Qed.

Lemma late_misses_hole {x knows made} u j : history x t knows made -> M <= informed_count knows t1 ->
  knows t u = false -> 1 <= j <= J -> (1 <= holes_missed u j x)%Q.
Proof.
  intros Run Informed Late Block. pose proof (made_by_range j Block) as Round.
  assert (Made : j * M <= made (made_by j)).
  { transitivity (j * informed_count knows t1); [apply Z.mul_le_mono_nonneg_l; lia|].
    apply (h_blocks _ _ _ _ Run); fold (made_by j); lia. }
  assert (First : 0 <= (j - 1) * M) by (apply Z.mul_nonneg_nonneg; lia).
  destruct (@late_hole x knows made u (made_by j) (t - made_by j)) as (hole & Hole & Uninformed);
    rewrite ?Zplus_minus; auto; try lia.
  rewrite <- (uninformed_missed Run (made_by j) hole ((j - 1) * M + 1) (j * M - 1) Uninformed) by lia.
  apply (qsum_term (fun hole => all_miss hole _ _ x)); auto using all_miss_nonneg.
Qed.

Lemma expect_holes_missed u j : 1 <= j <= J -> (expect (holes_missed u j) <= block_chance j)%Q.
Proof.
  intros Block. pose proof (made_by_range j Block) as Round.
  assert (First : 0 <= (j - 1) * M) by (apply Z.mul_nonneg_nonneg; lia).
  assert (Last : j * M <= R * n) by (apply Z.mul_le_mono_nonneg; lia).
  unfold holes_missed. rewrite expect_sum.
  rewrite (qsum_eq _ (fun _ => (1 - of_n (ways * (t - made_by j))) ^ (M - 1))%Q).
  - rewrite qsum_const. apply Qmult_le_compat_r.
    + rewrite <- Zle_Qle. apply count_holes; lia.
    + apply miss_chance_nonneg. unfold ways. destruct protocol; lia.
  - intros hole Hole%hole_size; [|lia..].
    replace (M - 1) with (j * M - 1 - ((j - 1) * M + 1) + 1) by ring. apply expect_all_miss; [easy|lia..].
Qed.

Lemma holes_missed_reads u j read : 1 <= j -> (forall i, (j - 1) * M <= i < j * M -> read i = true) ->
  reads read (holes_missed u j).
Proof.
  intros Block Read x y Agree.
  assert (First : 0 <= (j - 1) * M) by (apply Z.mul_nonneg_nonneg; lia).
  apply qsum_eq. intros hole _. apply product_eq. intros i I%in_range.
  rewrite (Agree i); [reflexivity|lia|apply Read; lia].
Qed.

(* The last block is independent of those before it. *)
Lemma expect_blocks u last : 0 <= last ->
  (expect (fun x => product (fun j => holes_missed u j x) (range 1 last)) ==
   product (fun j => expect (holes_missed u j)) (range 1 last))%Q.
Proof.
  revert last. apply natlike_ind; [apply (expect_const 1)|]. intros last Last IH.
  rewrite range_last by lia. replace (Z.succ last - 1) with last by lia.
  rewrite product_app, <- IH, product_cons, Qmult_1_r, <- (expect_independent (fun i => i <? last * M)).
  - apply expect_eq. intros x _. now rewrite product_app, product_cons, Qmult_1_r.
  - intros x y Agree. apply product_eq. intros j Block%in_range.
    assert (Before : j * M <= last * M) by (apply Z.mul_le_mono_nonneg_r; lia).
    revert x y Agree. apply holes_missed_reads; [lia|]. intros i I. apply Z.ltb_lt. lia.
  - apply holes_missed_reads; [lia|]. intros i I. apply negb_true_iff, Z.ltb_ge. lia.
Qed.

(* Markov's inequality for the sum, over the nodes, of the product over the blocks of the holes missed. *)
Lemma blocks_fail :
  share_at_most
    (fun x => exists knows made u, history x t knows made /\
       M <= informed_count knows t1 /\ 0 <= u < n /\ knows t u = false)
    (inject_Z n * product block_chance (range 1 J)).
Proof.
  set (weight x u := product (fun j => holes_missed u j x) (range 1 J)).
  assert (Nonneg : forall x u, (0 <= weight x u)%Q).
  { intros x u. apply product_nonneg. auto using holes_missed_nonneg. }
  apply (markov _ (fun x => qsum (weight x) nodes)).
  - intros x _. now apply qsum_nonneg.
  - intros x _ (knows & made & u & Run & Informed & U%in_nodes & Late).
    apply Qle_trans with (weight x u); [|now apply qsum_term].
    rewrite <- (Qpower_1 (count (range 1 J))), <- product_const.
    apply product_le. intros j Block%in_range. split; [easy|]. now apply (late_misses_hole u j Run).
  - rewrite (expect_sum (fun u x => weight x u)), <- count_nodes, <- qsum_const. apply qsum_le. intros u _.
    unfold weight. rewrite expect_blocks by lia.
    apply product_le. intros j Block%in_range. split; [|now apply expect_holes_missed].
    rewrite <- (expect_const 0). apply expect_le. auto using holes_missed_nonneg.
Qed.

End Schedule.
End Blocks.

(** * The three chances together *)

Theorem FiniteUpper_proof : FiniteUpper.
Proof.
  intros p t0 d M J t Paper Start Wait Size Trials End Room.
  assert (Early : t0 + 1 + d < t) by (unfold ways in End; destruct protocol; lia).
  assert (Doubled : 0 < 2 ^ (t0 - 1)) by (apply Z.pow_pos_nonneg; lia).
  eapply share_weaken.
  - apply share_union; [apply share_union|].
    + now apply (doubling_fails t0).
    + apply (nearly_all_fails t0 d (2 ^ (t0 - 1)) M); lia.
    + apply (blocks_fail (t0 + 1 + d) M J t); lia.
  - intros x _ (T & Time & Late).
    destruct (late_history x T t Paper Time) as (knows & made & u & Run & U & Uninformed); [lia|].
    destruct (Z_lt_le_dec (informed_count knows t0) (2 ^ (t0 - 1))) as [Slow|Fast].
    { left. left. exists t, knows, made. split; [easy|lia]. }
    destruct (Z_lt_le_dec (informed_count knows (t0 + 1 + d)) M) as [Few|Many].
    { left. right. exists t, knows, made. split; [easy|lia]. }
    right. now exists knows, made, u.
  - unfold block_chance, made_by. replace (t0 + 1 + d + 1) with (t0 + d + 2) by lia. apply Qle_refl.
Qed.
