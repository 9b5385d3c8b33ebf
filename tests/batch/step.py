"""Writes assemblies round the box of `inch.step`, which is 10 by 20 by 30 mm."""

import re

X, Y, Z = (1, 0, 0), (0, 1, 0), (0, 0, 1)


class Assembly:
    def __init__(self, box, name):
        self.head, self.tail = re.sub(r"'Open CASCADE STEP translator[^']*'", "'NAME'", box).rsplit("ENDSEC;", 1)
        self.head = self.head.replace("'NAME'", f"'{name}'")
        self.context = re.search(r"(#\d+) = \( GEOMETRIC_REPRESENTATION_CONTEXT\(3\)", box)[1]
        self.origin = re.search(r"(#\d+) = AXIS2_PLACEMENT_3D", box)[1]
        self.box = [re.search(rf"(#\d+) = {kind}\(", box)[1] for kind in ("PRODUCT_DEFINITION", "ADV\\w+TATION")]
        self.entities, self.items = [], {}

    def add(self, entity):
        self.entities.append(entity)
        return f"#{999 + len(self.entities)}"

    def product(self, name):
        """Its definition, and the representation of its shape."""
        product = self.add(f"PRODUCT('{name}','{name}','',(#8))")
        formation = self.add(f"PRODUCT_DEFINITION_FORMATION('','',{product})")
        definition = self.add(f"PRODUCT_DEFINITION('design','',{formation},#9)")
        shape = self.add(f"SHAPE_REPRESENTATION('',(ITEMS),{self.context})")
        self.items[shape] = [self.origin]
        aspect = self.add(f"PRODUCT_DEFINITION_SHAPE('','',{definition})")
        self.add(f"SHAPE_DEFINITION_REPRESENTATION({aspect},{shape})")
        return definition, shape

    def vectors(self, point, *directions):
        def numbers(vector):
            return ",".join(f"{number:.15E}" for number in vector)

        own = self.add(f"CARTESIAN_POINT('',({numbers(length / 25.4 for length in point)}))")
        return own, *(self.add(f"DIRECTION('',({numbers(vector)}))") if vector else "$" for vector in directions)

    def rigid(self, parent, point, x=X, z=Z):
        self.items[parent[1]].append(self.add("AXIS2_PLACEMENT_3D('',{},{},{})".format(*self.vectors(point, z, x))))
        return self.add(f"ITEM_DEFINED_TRANSFORMATION('','',{self.origin},{self.items[parent[1]][-1]})")

    def operator(self, point, x, y, z, scale="$"):
        point, x, y, z = self.vectors(point, x, y, z)
        return self.add(f"CARTESIAN_TRANSFORMATION_OPERATOR_3D('','','',{x},{y},{point},{scale},{z})")

    def place(self, parent, child, transformation, is_inverse=False):
        usage = self.add(f"NEXT_ASSEMBLY_USAGE_OCCURRENCE('{len(self.entities)}','','',{parent[0]},{child[0]},$)")
        shapes = ",".join([child[1], parent[1]][:: -1 if is_inverse else 1])
        relation = self.add(
            f"(REPRESENTATION_RELATIONSHIP('','',{shapes}) REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION("
            f"{transformation}) SHAPE_REPRESENTATION_RELATIONSHIP())"
        )
        aspect = self.add(f"PRODUCT_DEFINITION_SHAPE('','',{usage})")
        self.add(f"CONTEXT_DEPENDENT_SHAPE_REPRESENTATION({relation},{aspect})")

    def map(self, parent, child, target):
        source = self.add(f"REPRESENTATION_MAP({self.origin},{child[1]})")
        self.items[parent[1]].append(self.add(f"MAPPED_ITEM('',{source},{target})"))

    def text(self):
        lines = [(f"#{number}", entity) for number, entity in enumerate(self.entities, 1000)]
        body = "".join(f"{id} = {entity.replace('ITEMS', ','.join(self.items.get(id, [])))};\n" for id, entity in lines)
        return f"{self.head}{body}ENDSEC;{self.tail}"
