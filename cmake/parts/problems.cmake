# `tilewright evolve` knows these problems by name.
foreach(problem binary zelda sokoban)
  tilewright_embed(tilewright_cli cli_problem_${problem} examples/problems/${problem}.json)
endforeach()
