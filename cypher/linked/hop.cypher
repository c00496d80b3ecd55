// A part: one step of a path. Its nodes are node0, node1 and so on, and relationship0 joins the first two.
-[{{relationship}}{{types}}]-({{node}}{{labels}})
