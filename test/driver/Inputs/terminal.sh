#!/usr/bin/env bash
# Types into `hrc repl` under a tmux server of its own, and waits for each answer on the screen.
set -euo pipefail
export XDG_STATE_HOME=$PWD/state

terminal() { tmux -u -f /dev/null -S socket "$@"; }
keys() { terminal send-keys "$@"; }
trap 'terminal kill-server' EXIT

# Waits until the screen ends with these lines. The limit is only there to end a run that hangs.
shows() {
  local wanted screen
  wanted=$(printf '%s\n' "$@")
  for _ in $(seq 1200); do
    screen=$(terminal capture-pane -p)
    if [[ $screen == *"$wanted" ]]; then return; fi
    sleep 0.05
  done
  printf 'wanted:\n%s\nthe screen has:\n%s\n' "$wanted" "$screen"
  exit 1
}

terminal new-session -d -x 100 -y 100 'hrc repl; echo "status $?"; hrc repl'
shows 'hr>'

keys ':lo' Tab 'chu' Tab Enter
shows 'hr> :load church.hr' 'Loaded church.hr.' 'hr>'
keys 'sho' Tab
shows 'hr> sho' 'shout  show  showChar  showList  showParen  showString  shows  showsPrec' 'hr> sho'
keys 'u' Tab ' "é"' C-a 'length $ ' Enter
shows 'hr> length $ shout "é"' '1' 'hr>'
keys Up ' ++ "ab"' Enter
shows '3' 'hr>'

keys 'half a line'
shows 'hr> half a line'
keys C-c
shows 'hr>'
keys 'putStrLn "looping" >> print (length [1 ..])' Enter
shows '' 'looping'
keys C-c
shows '^Chrc: interrupted' 'hr>'

keys 'fmap shout getLine' Enter
shows 'getLine'
keys 'abc' Enter
shows '"ABC"' 'hr>'

keys C-d
shows 'status 0' 'Type :help for help, :quit to leave.' 'hr>'
keys Up
shows 'hr> fmap shout getLine'
