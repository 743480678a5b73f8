"""A proposal of formations, from the logs or from bare E_M and p_L*. `propose.proposed` is the way in."""
