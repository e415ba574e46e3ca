# Four nodes for 30 s. The other files named walk hold the same movement.
$node_(0) set X_ 0.0
$node_(0) set Y_ 0.0
$node_(1) set X_ 200.0
$node_(1) set Y_ 0.0
$node_(2) set X_ 400.0
$node_(2) set Y_ 10.5
$node_(3) set X_ 600.0
$node_(3) set Y_ -20.25
$ns_ at 0.0 "$node_(0) setdest 30.0 40.0 5.0"
$ns_ at 0.0 "$node_(2) setdest 400.0 110.5 5.0"
$ns_ at 10.0 "$node_(3) setdest 560.0 -20.25 4.0"
$ns_ at 20.0 "$node_(0) setdest 30.0 0.0 4.0"
$ns_ at 20.0 "$node_(2) setdest 460.0 190.5 10.0"
$ns_ at 30.0 "$node_(2) setdest 460.0 190.5 0.0"
