(* All that the counting for the upper bound needs to know of a run. Histories.v proves that every run has it. *)
From Rumor Require Export Chance.

Section History.
Context {p : params}.

Definition informed_count (knows : Z -> Z -> bool) (t : Z) := count (filter (knows t) nodes).

(* A run that follows x, up to the end of round H. By the end of round t, node u is informed if [knows t u], and
   [made t] picks are made. *)
Record history (x : list Z) (H : Z) (knows : Z -> Z -> bool) (made : Z -> Z) : Prop := {
  h_same t u v : same u v -> knows t u = knows t v;
  h_spread t k u v : 0 <= t -> t + k <= H -> knows t u = true -> u <= v <= u + k -> knows (t + k) v = true;
  h_picked t i : 0 <= t <= H -> 0 <= i < made t -> knows t (pick x i) = true;
  h_made t : 0 <= t <= H -> 1 <= made t <= 2 ^ t;
  h_grows t t' : 0 <= t <= t' -> t' <= H -> made t <= made t';
  h_blocks t j : 0 <= t -> 1 <= j <= R -> t + 1 + ways * (j - 1) <= H ->
    j * informed_count knows t <= made (t + 1 + ways * (j - 1));
  (* A node that is uninformed k rounds later has a hole of 2k uninformed nodes near it, in two parts. *)
  h_hole t k u : protocol = Reversing -> 0 <= t -> 1 <= k -> t + k = H -> knows H u = false ->
    exists b g, 1 <= b <= k /\ 1 <= g <= t + 1 /\
      forall v, u - k <= v < u + b \/ u + b + g <= v < u + g + k -> knows t v = false
}.

End History.
