# `check NAME COMMAND...` starts a command beside the others. `report` waits for all, and shows what the failed ones said.
names=() jobs=()
logs=$(mktemp -d)

check() {
  "${@:2}" >"$logs/${#names[@]}" 2>&1 &
  jobs+=($!) names+=("$1")
}

report() {
  local index status=0
  for index in "${!jobs[@]}"; do
    if wait "${jobs[index]}"; then
      echo "passed: ${names[index]}"
    else
      echo "FAILED: ${names[index]}"
      sed 's/^/  /' "$logs/$index"
      status=1
    fi
  done
  rm -r "$logs"
  return $status
}
