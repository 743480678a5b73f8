# `check NAME COMMAND...` starts a command beside the others. `report` waits for all, and shows what the failed ones said,
# and pytest's count for those that passed.
names=() jobs=()

check() {
  ((${#names[@]})) || logs=$(mktemp -d)
  "${@:2}" >"$logs/${#names[@]}" 2>&1 &
  jobs+=($!) names+=("$1")
}

report() {
  local index status=0
  for index in "${!jobs[@]}"; do
    if wait "${jobs[index]}"; then
      echo "passed: ${names[index]}$(sed -nE '$s/^=* ?([0-9]+ passed[^=]*[^= ]).*/: \1/p' "$logs/$index")"
    else
      echo "FAILED: ${names[index]}"
      sed 's/^/  /' "$logs/$index"
      status=1
    fi
  done
  rm -r "$logs"
  names=() jobs=()
  return $status
}
