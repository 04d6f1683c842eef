<class name="KarstBuffer"></class>
