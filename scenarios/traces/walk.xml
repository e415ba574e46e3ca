<?xml version="1.0" encoding="UTF-8"?>
<fcd-export>
    <timestep time="0.00">
        <vehicle id="0" x="0.00" y="0.00"/>
        <vehicle id="1" x="200.00" y="0.00"/>
        <vehicle id="2" x="400.00" y="10.50"/>
        <vehicle id="3" x="600.00" y="-20.25"/>
    </timestep>
    <timestep time="10.00">
        <vehicle id="0" x="30.00" y="40.00"/>
        <vehicle id="1" x="200.00" y="0.00"/>
        <vehicle id="2" x="400.00" y="60.50"/>
        <vehicle id="3" x="600.00" y="-20.25"/>
    </timestep>
    <timestep time="20.00">
        <vehicle id="0" x="30.00" y="40.00"/>
        <vehicle id="1" x="200.00" y="0.00"/>
        <vehicle id="2" x="400.00" y="110.50"/>
        <vehicle id="3" x="560.00" y="-20.25"/>
    </timestep>
    <timestep time="30.00">
        <vehicle id="0" x="30.00" y="0.00"/>
        <vehicle id="1" x="200.00" y="0.00"/>
        <vehicle id="2" x="460.00" y="190.50"/>
        <vehicle id="3" x="560.00" y="-20.25"/>
    </timestep>
</fcd-export>
